using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

// This assembly is not woven. It derives from the plug-in's types, but only some scenarios run the plug-in's code.
public class LocalPage : Page, IExport
{
    public override void Show() { }

    public void Export() { }

    public void Plain() { }
}

public static class Cases
{
    private static AssemblyLoadContext Context => AssemblyLoadContext.GetLoadContext(typeof(Cases).Assembly);

    private static MethodInfo Plain => typeof(LocalPage).GetMethod("Plain");

    public static void AcrossAssemblies()
    {
        Log.Add(WovenCatalog.FindAnnotation(typeof(LocalPage).GetMethod("Show"), "web:route"));
        Log.Add(WovenCatalog.FindAnnotation(typeof(LocalPage).GetMethod("Export"), "web:route"));
    }

    public static void Callbacks()
    {
        WovenCatalog.Annotate(typeof(string), "early");
        using (WovenCatalog.OnAssembly(assembly => Log.Add($"assembly:{assembly.GetName().Name}")))
        using (WovenCatalog.OnAnnotation(annotation => Log.Add($"{annotation.Name}:{annotation.Member.Name}")))
        {
            Log.Add("subscribed");
            WovenCatalog.Include(Context.LoadFromAssemblyName(new AssemblyName("Plugin")));
            WovenCatalog.Annotate(typeof(int), "late");
        }

        WovenCatalog.Annotate(typeof(int), "unheard");
        WovenCatalog.OnAssembly(assembly => Log.Add($"replayed:{assembly.GetName().Name}")).Dispose();
    }

    public static void FailingCallback()
    {
        AspectLog.Sink = entry => Log.Add(entry.Event);
        AspectLog.Level = AspectLogLevel.Error;
        using var first = WovenCatalog.OnAssembly(_ => throw new InvalidOperationException());
        using var second = WovenCatalog.OnAssembly(_ => Log.Add("second"));
        UsePage();
    }

    public static void AdditionReachesAdviceAndSubclasses()
    {
        new Page().Show();
        WovenCatalog.Annotate(typeof(Page).GetMethod("Show"), "web:route", [new("path", "/moved")]);
        new Page().Show();
        new SubPage().Show();
        Log.Add(WovenCatalog.Annotations("web:route").Count(route => route.Type == typeof(Page)));
    }

    public static string Refused(string key, string value, bool onType)
    {
        try
        {
            return WovenCatalog.Annotate(onType ? typeof(LocalPage) : Plain, "web:route", [new(key, value)]).ToString();
        }
        catch (ArgumentException error)
        {
            return $"{error.Message} Kept {WovenCatalog.AnnotationsOf(Plain).Count + WovenCatalog.AnnotationsOf(typeof(LocalPage)).Count}.";
        }
    }

    public static string Concurrently()
    {
        var counts = new int[8];
        Parallel.For(0, counts.Length, worker =>
        {
            for (var i = 0; i < 100; i++)
            {
                WovenCatalog.Annotate(typeof(string), $"n{worker}-{i}");
                if (i == 10 * worker)
                {
                    WovenCatalog.OnAnnotation(_ => Interlocked.Increment(ref counts[worker]));
                }
            }
        });
        return string.Join(" ", counts.Distinct());
    }

    public static bool Unloads(string path)
    {
        using var subscription = WovenCatalog.OnAnnotation(_ => { });
        var context = UseAndUnload(path);
        for (var i = 0; i < 100 && context.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        return !context.IsAlive && WovenCatalog.Annotations("web:route").Count == 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void UsePage() => new Page().Show();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseAndUnload(string path)
    {
        var context = new Child();
        var page = context.LoadFromAssemblyPath(path).GetType("Page");
        WovenCatalog.Annotate(page, "added");
        page.GetMethod("Show").Invoke(Activator.CreateInstance(page), null);
        Log.Add(WovenCatalog.Annotations("web:route").Count);
        context.Unload();
        return new WeakReference(context);
    }

    private sealed class Child() : AssemblyLoadContext(isCollectible: true)
    {
        protected override Assembly Load(AssemblyName name) => Context.LoadFromAssemblyName(name);
    }
}
