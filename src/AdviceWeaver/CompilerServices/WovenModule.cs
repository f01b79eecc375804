using System.ComponentModel;

namespace AdviceWeaver.CompilerServices;

/// <summary>Gives the handles of a group's method. Woven code implements it with <c>ldtoken</c>, which trimmers follow.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate RuntimeMethodHandle MethodResolver(int position, out RuntimeTypeHandle declaringType);

/// <summary>The run-time side of one woven assembly. The assembly holds it in a static field, so they live equally long.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class WovenModule
{
    private readonly JoinPointGroup?[] groups;

    /// <summary>Called from the assembly's module initializer.</summary>
    /// <param name="owner">The generated class that holds the table.</param>
    /// <param name="table">The address of the table.</param>
    public WovenModule(Type owner, IntPtr table)
    {
        Owner = owner;
        Table = new ModuleTable(table, owner);
        Rules = Table.Rules();
        groups = new JoinPointGroup?[Table.GroupCount];
    }

    internal Type Owner { get; }

    internal ModuleTable Table { get; }

    internal RuleRow[] Rules { get; }

    /// <summary>Called last in the module initializer, when the assembly's aspect slots exist.</summary>
    public void Start() => GC.KeepAlive(this);

    /// <summary>Called from the static constructor of the class that holds a group's join points.</summary>
    public JoinPoint[] JoinPoints(int group, MethodResolver resolver)
    {
        var found = Group(group);
        found.Attach(resolver);
        return found.Points;
    }

    internal JoinPointGroup Group(int index)
    {
        lock (groups)
        {
            if (groups[index] is not { } group)
            {
                groups[index] = group = new JoinPointGroup(this, index);
                foreach (var point in group.Points)
                {
                    var layers = Table.Layers(point.Row.Layers);
                    for (var slot = 0; slot < layers.Length && slot < Switches.InlineSlots; slot++)
                    {
                        point.SwitchStates |= (Switches.Ask(point, slot, null) ? Switches.On : 0) << (2 * slot);
                    }
                }
            }

            return group;
        }
    }
}
