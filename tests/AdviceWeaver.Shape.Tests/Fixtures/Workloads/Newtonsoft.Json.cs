using System.Dynamic;
using Newtonsoft.Json;
using Newtonsoft.Json.Converters;
using Newtonsoft.Json.Linq;

public sealed record Order(int Id, string Customer, decimal Total, DayOfWeek Day, DateTime Placed, List<Line> Lines, Dictionary<string, double?> Extras, byte[] Blob);

public sealed record Line(string Sku, int Count);

public static class Workload
{
    public static async Task Run()
    {
        var orders = Enumerable.Range(1, 20)
            .Select(i => new Order(i, $"Zoë \"{i}\"", i * 1.25m, (DayOfWeek)(i % 7), new DateTime(2024, 1, i, 0, 0, 0, DateTimeKind.Utc), [new("a", i), new("b", 2)], new() { ["tax"] = i / 8.0, ["none"] = null }, [1, (byte)i]))
            .ToList();
        var settings = new JsonSerializerSettings { Formatting = Formatting.Indented, Converters = { new StringEnumConverter() }, PreserveReferencesHandling = PreserveReferencesHandling.None };
        var text = JsonConvert.SerializeObject(orders, settings);
        Log.Add(text);
        Log.Add(JsonConvert.SerializeObject(JsonConvert.DeserializeObject<List<Order>>(text, settings)));

        var tree = await JToken.LoadAsync(new JsonTextReader(new StringReader(text)));
        Log.Add(string.Join(',', tree.SelectTokens("$[?(@.Total > 20)].Lines[*].Count")));
        Log.Add(((JContainer)tree).Descendants().OfType<JValue>().Count(value => value.Type == JTokenType.Integer));
        Log.Add(JToken.DeepEquals(tree, tree.DeepClone()));

        var first = (JObject)tree[0]!;
        first.Merge(JObject.Parse("{ Lines: [{ Sku: 'c' }], Note: /* lenient */ 'x' }"));
        var output = new StringWriter();
        await first.WriteToAsync(new JsonTextWriter(output));
        Log.Add(output);
        Log.Add((string)((dynamic)first).Note);
        Log.Add(JsonConvert.DeserializeXNode(first.ToString(), "order"));
        Log.Add(string.Join(',', JsonConvert.DeserializeObject<ExpandoObject>(output.ToString())!.Select(pair => pair.Key)));

        try { JsonConvert.DeserializeObject<Line>("{ \"Count\": \"many\" }"); } catch (JsonException error) { Log.Add(error.Message); }
        try { await JArray.LoadAsync(new JsonTextReader(new StringReader("[1, ?"))); } catch (JsonException error) { Log.Add(error.Message); }
    }
}
