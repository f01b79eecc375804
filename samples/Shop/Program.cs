using Shop;
using Shop.Orders;

// Given --urls, the shop serves until it is stopped. Otherwise it takes a free port and gives a tour of itself.
var builder = WebApplication.CreateSlimBuilder(args);
var isTour = !args.Any(argument => argument.StartsWith("--urls", StringComparison.OrdinalIgnoreCase));
if (isTour)
{
    builder.WebHost.UseUrls("http://127.0.0.1:0");
    builder.Logging.ClearProviders();
}

builder.Services.AddSingleton<OrderService>();
builder.Services.AddHttpContextAccessor();
builder.Services.AddAdviceWeaver();

await using var app = builder.Build();
app.MapOrders();

if (isTour)
{
    await app.StartAsync();
    await Tour.RunAsync(new Uri(app.Urls.First()));
    await app.StopAsync();
}
else
{
    await app.RunAsync();
}
