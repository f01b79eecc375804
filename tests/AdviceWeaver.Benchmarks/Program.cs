using AdviceWeaver.Benchmarks;

// docs/performance.md says what the arguments do.
var dry = args.Contains("--dry");
if (!args.Contains("weave"))
{
    CallSuite.Run(dry, args);
}

if (!args.Contains("calls"))
{
    WeaveSuite.Run(dry);
}
