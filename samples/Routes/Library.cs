namespace Routes;

// Nothing in this file mentions routes or defaults. FodyWeavers.xml adds both.
internal sealed class Book(string title)
{
    public string Title => title;

    public string? Shelf { get; set; }
}

internal sealed class Library
{
    private readonly List<Book> books = [new("Tide Tables") { Shelf = "reference" }];

    public string List() => string.Join("; ", books.Select(book => $"{book.Title} ({book.Shelf})"));

    public string Add(string title)
    {
        books.Add(new Book(title));
        return $"added {title}";
    }

    public string Count() => $"{books.Count} books";
}
