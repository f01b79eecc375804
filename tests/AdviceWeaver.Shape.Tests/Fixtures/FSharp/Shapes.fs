// The optimizer copies small functions into their callers, where no weaver can find them, so each is marked NoInlining.
namespace Shapes

open System
open System.IO
open System.Runtime.CompilerServices
open System.Threading.Tasks

type ShapeAttribute(script: string, kind: string) =
    inherit Attribute()
    member _.Script = script
    member _.Kind = kind

type HereAttribute() =
    inherit Attribute()

type Log() =
    static member val Sink = Action<obj>(ignore) with get, set
    static member Add(item: obj) = Log.Sink.Invoke item

[<Shape("add(1,2){ }=3 got:3", "Plain")>]
module Curried =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let add x y = x + y
    let Run () = List.map (add 1) [ 2 ] |> List.head

/// A function that calls itself last is compiled to a loop, which assigns its parameters.
[<Shape("sum(0,100000){ }=5000050000 got:5000050000", "Plain")>]
module SelfTailCall =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let rec sum (total: int64) n = if n = 0 then total else sum (total + int64 n) (n - 1)
    let Run () = sum 0L 100000

[<Shape("isEven(2){ isOdd(1){ isEven(0){ }=true }=true }=true got:true", "Plain")>]
module MutualTailCalls =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let rec isEven n = if n = 0 then true else isOdd (n - 1)
    and [<Here; MethodImpl(MethodImplOptions.NoInlining)>] isOdd n = if n = 0 then false else isEven (n - 1)
    let Run () = isEven 2

[<Shape("apply(obj,2){ }=3 got:3", "Plain")>]
module TailCallOfAFunctionValue =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let apply (f: 'a -> 'b) x = f x
    let Run () = apply (fun n -> n + 1) 2

[<Shape("Last(){ }=3 got:3", "Plain")>]
module TailCallOnAnotherObject =
    type Node(value: int, next: Node option) =
        [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
        member _.Last() : int = match next with Some node -> node.Last() | None -> value
    let Run () = Node(3, None).Last()

[<Shape("area(obj){ }=6 Sides(){ }=4 Grow(){ }=obj got:12", "Plain")>]
module UnionsAndRecords =
    type Figure =
        | Dot
        | Rectangle of int * int
        [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
        member figure.Sides() = match figure with Dot -> 0 | Rectangle _ -> 4
    [<Struct>]
    type Size =
        { Width: int }
        [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
        member size.Grow() = { Width = size.Width + 1 }
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let area figure = match figure with Dot -> 0 | Rectangle(width, height) -> width * height
    let Run () = area (Rectangle(2, 3)) + Rectangle(1, 1).Sides() + { Width = 1 }.Grow().Width

[<Shape("attempt(){ caught cleanup }!FormatException caught:FormatException", "Plain")>]
module Handlers =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let attempt () : int =
        try
            try raise (IOException())
            with :? IOException -> Log.Add "caught"; raise (FormatException())
        finally Log.Add "cleanup"
    let Run () = attempt ()

[<Shape("Move(1,5,0){ }(6,5,7) got:13", "Plain")>]
module ByRefs =
    type Mover =
        [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
        static member Move(x: byref<int>, by: inref<int>, result: outref<int>) = x <- x + by; result <- 7
    let Run () =
        let mutable x, by, result = 1, 5, 9
        Mover.Move(&x, &by, &result)
        x + result

[<Shape("ctor(){ ctor(2){ made } } got:2", "Constructor")>]
module Constructors =
    type Base(n: int) =
        member _.N = n
    type Derived [<Here>] (n: int) as self =
        inherit Base(n)
        do Log.Add(if self.N = n then "made" else "wrong")
        [<Here>] new() = Derived(2)
    let Run () = Derived().N

[<Shape("compute(1){ end }=2 got:2", "Task")>]
module TaskExpression =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let compute n = task { do! Task.Yield()
                           Log.Add "end"
                           return n + 1 }
    let Run () = compute 1

[<Shape("fail(){ }!IOException caught:IOException", "Task")>]
module TaskExpressionThatFails =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let fail () : Task<int> = backgroundTask { do! Task.Yield()
                                               return raise (IOException()) }
    let Run () = fail ()

/// An Async is a value that has not started, so advice surrounds the call that makes it.
[<Shape("compute(1){ }=obj started got:2", "Plain")>]
module AsyncExpression =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let compute n = async { Log.Add "started"
                            do! Async.Sleep 1
                            return n + 1 }
    let Run () = compute 1 |> Async.RunSynchronously

[<Shape("numbers(2){ }=seq read got:3", "Plain")>]
module SequenceExpression =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let numbers n = seq { Log.Add "read"
                          yield! [ 1 .. n ] }
    let Run () = numbers 2 |> Seq.sum

/// Deeper than any stack, so it ends only if its tail calls stay tail calls.
module DeepRecursion =
    [<Here; MethodImpl(MethodImplOptions.NoInlining)>]
    let rec ping n = if n = 0 then RuntimeHelpers.TryEnsureSufficientExecutionStack() else RuntimeHelpers.TryEnsureSufficientExecutionStack() && pong (n - 1)
    and [<Here; MethodImpl(MethodImplOptions.NoInlining)>] pong n = ping n
    let Run () = ping 1000000

module Inlining =
    let small n = n + 1
    let other n = n + 2
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    let marked n = n + 3
    let Run (n: int) = small n + other n + marked n
