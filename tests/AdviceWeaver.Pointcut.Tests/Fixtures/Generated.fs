module App.Sample

open System

type Shape =
    | Circle of radius: float
    | Square of side: float
    | Dot
    member this.Area() = match this with Circle r -> r * r | Square s -> s * s | Dot -> 0.0

type Person = { Name: string }

exception Failed of string

type Counter(start: int) =
    let mutable count = start
    member _.Next() = count <- count + 1; count
    member val Label = "" with get, set
    interface IDisposable with
        member _.Dispose() = count <- 0

let closure n = List.map (fun x -> x + n) [ 1; 2 ]
let inner n = let rec loop i = (if i > n then i else loop (i + 1)) in loop 0 + loop 1
let work () = async { return 1 }
let job () = task { do! Threading.Tasks.Task.Yield() }
let numbers n = seq { for i in 1..n do yield i }
let anonymous () = {| Size = 1 |}
let objectExpression () = { new IDisposable with member _.Dispose() = () }
let inline double x = x + x
let ``with spaces`` () = 1
let start = DateTime.Now
