namespace Shop.Orders;

public sealed record Order(int Id, string Sku, int Quantity, bool Cancelled = false);
