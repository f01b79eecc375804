// Runs every shape once.
Probes.Hooks.Attach();
foreach (var shape in typeof(Shapes.ShapeAttribute).Assembly.GetTypes().Where(type => type.IsDefined(typeof(Shapes.ShapeAttribute), false)))
{
    Task.Factory.StartNew(() => Probes.Runner.Run(shape, onUiThread: true), TaskCreationOptions.LongRunning).Wait();
}
