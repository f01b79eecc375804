using Markdig;
using Markdig.Syntax;

public static class Workload
{
    private const string Text = """
        # Orders {#top}

        Some *emphasis*, **strength**, ~~regret~~, `code`, H~2~O, $x^2$, "quotes" -- &amp; a [link](page.html "title") :smile:[^note].

        > A quote
        > 1. with a list
        > 2. of two

        - [x] done
        - [ ] to do
            - nested ![picture](a.png)

        | Item | Count |
        |:-----|------:|
        | pen  | 2     |

        ```csharp
        var x = 1 < 2;
        ```

        Term
        :   Its definition

        <div>raw</div>

        [^note]: A footnote.
        """;

    public static void Run()
    {
        var pipeline = new MarkdownPipelineBuilder().UseAdvancedExtensions().UseEmojiAndSmiley().UseSmartyPants().UsePreciseSourceLocation().Build();
        Log.Add(Markdown.ToHtml(Text));
        Log.Add(Markdown.ToHtml(Text, pipeline));
        Log.Add(Markdown.ToPlainText(Text, pipeline));
        Log.Add(Markdown.Normalize(Text));
        Log.Add(string.Join(' ', Markdown.Parse(Text, pipeline).Descendants().Select(node => $"{node.GetType().Name}@{node.Span}")));

        var output = new StringWriter();
        new Markdig.Renderers.Roundtrip.RoundtripRenderer(output).Write(Markdown.Parse(Text, trackTrivia: true));
        Log.Add(output);
        try { Markdown.ToHtml(new string('>', 500)); } catch (ArgumentException error) { Log.Add(error.Message); }
    }
}
