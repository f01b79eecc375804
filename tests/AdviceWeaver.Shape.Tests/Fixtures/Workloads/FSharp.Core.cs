using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Control;
using Microsoft.FSharp.Core;
using Microsoft.FSharp.Quotations;
using Microsoft.FSharp.Reflection;

public static class Workload
{
    private static FSharpFunc<T, TResult> Fun<T, TResult>(Func<T, TResult> function) => FuncConvert.FromFunc(function);

    private static void Show<T>(T value) => Log.Add(ExtraTopLevelOperators.PrintFormatToString(new PrintfFormat<FSharpFunc<T, string>, Unit, string, string, T>("%A")).Invoke(value));

    public static async Task Run()
    {
        var numbers = ListModule.Initialize(40, Fun((int i) => i * 17 % 23));
        Show(ListModule.Sort(ListModule.Distinct(numbers)));
        Show(ListModule.GroupBy(Fun((int n) => n % 3), numbers));
        Show(ListModule.Fold(FuncConvert.FromFunc((long sum, int n) => sum + n), 0L, ListModule.Replicate(20_000, 3)));
        Show(ArrayModule.Windowed(3, ArrayModule.SortDescending(ListModule.ToArray(ListModule.Take(5, numbers)))));
        Show(SeqModule.ToList(SeqModule.Pairwise(SeqModule.Take(4, SeqModule.Cache(SeqModule.InitializeInfinite(Fun((int i) => i * i)))))));
        Show(SetModule.Difference(SetModule.OfList(numbers), SetModule.OfSeq(Operators.OperatorIntrinsics.RangeInt32(0, 2, 22))));

        var map = MapModule.OfList(ListModule.Map(Fun((int n) => Tuple.Create($"k{n}", n)), numbers));
        Show(MapModule.TryFind("k17", map.Remove("k3")));
        Show(Operators.Compare(map, map.Add("a", 1)));
        Show(ResultModule.Map(Fun((int n) => n / 4.0), FSharpResult<int, string>.NewOk(3)));
        Show(FSharpType.GetUnionCases(typeof(FSharpChoice<int, string>), null).Select(union => union.Name).ToArray());
        Log.Add(FSharpExpr.IfThenElse(FSharpExpr.Value(true), FSharpExpr.Value(1), FSharpExpr.Value(2)));

        var async = ExtraTopLevelOperators.DefaultAsyncBuilder;
        var work = ListModule.Map(Fun((int n) => async.Bind(FSharpAsync.Sleep(1), Fun((Unit _) => async.Return(n * 2)))), ListModule.Take(4, numbers));
        Show(await FSharpAsync.StartAsTask(FSharpAsync.Sequential(work), null, null));

        try { ListModule.Head(FSharpList<int>.Empty); } catch (ArgumentException error) { Log.Add(error.Message); }
        try { MapModule.Find("none", map); } catch (KeyNotFoundException error) { Log.Add(error.Message); }
    }
}
