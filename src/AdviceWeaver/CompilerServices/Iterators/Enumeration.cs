using System.Diagnostics;

namespace AdviceWeaver.CompilerServices;

/// <summary>Runs an aspect's advice once for one pass over an iterator. Each pass starts from its own copy.</summary>
[StackTraceHidden]
internal struct Enumeration<TSequence, TFrame>(TSequence? sequence, TFrame frame, FrameTraits traits)
    where TSequence : class
    where TFrame : struct, IAdviceFrame<TSequence>
{
    private TSequence sequence = sequence!;
    private TFrame frame = frame;
    private bool isEntered;

    public bool HasStarted { get; private set; }

    /// <summary>What the method returned, for disposing of an enumerator that never started.</summary>
    public readonly TSequence? Sequence => sequence;

    /// <summary>Runs the before advice, and gives what to enumerate: null for nothing.</summary>
    public TSequence? Start()
    {
        HasStarted = true;
        TSequence replacement = null!;
        if (!frame.Advise(Stages.Before, ref replacement, null))
        {
            return replacement;
        }

        isEntered = true;
        if ((traits & FrameTraits.Deferred) != 0)
        {
            frame.Advise(Stages.Call, ref sequence, null);
        }

        return sequence;
    }

    /// <summary>Keeps a later <c>MoveNext</c> from starting the pass.</summary>
    public void Abandon() => HasStarted = true;

    /// <summary>Runs the exit advice, unless it has run or the aspect was never entered.</summary>
    public void End(Exception? error)
    {
        if (!isEntered)
        {
            return;
        }

        isEntered = false;
        if (error is null)
        {
            Stages.Succeed(ref frame, ref sequence);
        }
        else
        {
            Stages.Fail<TFrame, TSequence>(ref frame, error);
        }
    }
}
