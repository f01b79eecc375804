using System.Xml.Linq;
using AdviceWeaver.Weaving.Building;
using AdviceWeaver.Weaving.Configuration;
using AdviceWeaver.Weaving.Configuration.Xml;
using AdviceWeaver.Weaving.Diagnostics;
using AdviceWeaver.Weaving.Matching;
using AdviceWeaver.Weaving.Metadata;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace AdviceWeaver.Build;

/// <summary>Finds aspects and guards that attributes ask for in an assembly that the weaver will not see.</summary>
internal static class UnwovenUses
{
    public static string Why(WeaveMode mode) => mode == WeaveMode.NoFody
        ? "but it is not woven: it has AdviceWeaver only through another project, and weaving does not pass through a reference."
        : "but it is not woven: its Fody configuration has no <AdviceWeaver> element.";

    public static string Fix(WeaveMode mode) =>
        (mode == WeaveMode.NoFody ? "Add the AdviceWeaver.Fody package to this project" : "Add <AdviceWeaver /> inside <Weavers> in FodyWeavers.xml")
        + ", or set DisableFody to true to leave it unwoven on purpose.";

    /// <summary>Runs the weaver's own matching with no XML rules, so that "uses" means exactly "would be woven".</summary>
    public static Diagnostic? Find(string assembly, IEnumerable<string> references, WeaveMode mode, SourceLocation project)
    {
        using var resolver = new ReferenceResolver(references);
        using var module = ModuleDefinition.ReadModule(assembly, new ReaderParameters
        {
            AssemblyResolver = resolver,
            SymbolReaderProvider = new DefaultSymbolReaderProvider(throwIfNoSymbol: false),
            ThrowIfSymbolsAreNotMatching = false,
        });

        var ignored = new DiagnosticBag();
        var noRules = RuleReader.Read(new RuleSource(project.File) { Inline = new XElement(RuleFile.RootName) }, ignored);
        var uses = Matcher.Match(new TypeFinder(module, resolver.Names), noRules, ignored).Methods;
        if (uses.Count == 0)
        {
            return null;
        }

        var rule = uses[0].Rules[0];
        var others = uses.Count > 1 ? $" and {uses.Count - 1} more" : "";
        return Catalogue.NotWoven.At(rule.SelectedBy, $"The project uses '{rule.Name}' on {Names.Of(uses[0].Method)}{others}, {Why(mode)}", Fix(mode));
    }
}
