namespace AdviceWeaver.Stock;

/// <summary>What <see cref="InjectFaultsAttribute.Script"/> does to one call.</summary>
public enum Fault
{
    /// <summary>Nothing.</summary>
    Pass,

    /// <summary>Throws.</summary>
    Throw,

    /// <summary>Waits.</summary>
    Delay,

    /// <summary>Waits and then throws, as a timeout does.</summary>
    DelayAndThrow,
}

/// <summary>When <see cref="InjectFaultsAttribute"/> acts.</summary>
public enum FaultTiming
{
    /// <summary>Before the body, which an exception then skips.</summary>
    Before,

    /// <summary>When the body has succeeded, as if its answer were slow or lost.</summary>
    After,
}

/// <summary>What <see cref="InjectFaultsAttribute"/> throws by default.</summary>
public sealed class InjectedFaultException(string message) : Exception(message);
