using AdviceWeaver.Testing;

namespace AdviceWeaver.Stock.Tests;

/// <summary>Runs the aspect that docs/writing-aspects.md builds.</summary>
public sealed class GuideTests : IDisposable
{
    private readonly string original = Environment.CurrentDirectory;

    public GuideTests() => Environment.CurrentDirectory = Workspace.NewFolder();

    private static string[] Files => [.. Directory.GetFiles(".").Select(Path.GetFileName).Order()];

    public void Dispose() => Environment.CurrentDirectory = original;

    [Fact]
    [WithFiles("orders.csv", "prices.csv")]
    public void A_test_finds_its_files() => Assert.Equal(["orders.csv", "prices.csv"], Files);

    [Fact]
    public async Task The_files_last_until_the_task_ends_even_if_it_fails()
    {
        var gate = new TaskCompletionSource();
        var task = FromXml.ImportAsync(gate.Task);
        Assert.Equal(["a.txt", "b.txt"], Files);
        gate.SetException(new FormatException());
        await Assert.ThrowsAsync<FormatException>(() => task);
        Assert.Empty(Files);
    }

    [Fact]
    public async Task An_existing_file_is_left_alone()
    {
        await File.WriteAllTextAsync("b.txt", "mine");
        await Assert.ThrowsAsync<IOException>(() => FromXml.ImportAsync(Task.CompletedTask));
        Assert.Equal("mine", await File.ReadAllTextAsync(Assert.Single(Files)));
    }

    private static class FromXml
    {
        public static async Task ImportAsync(Task gate) => await gate;
    }
}
