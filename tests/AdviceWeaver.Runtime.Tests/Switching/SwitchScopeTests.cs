using System.Runtime.CompilerServices;

namespace AdviceWeaver.Runtime.Tests;

public sealed class SwitchScopeTests : RuntimeTest
{
    private readonly AspectSwitch audit = AspectSwitch.For("audit");
    private readonly Cart cart = new();

    [Fact]
    public void An_aspect_goes_off_and_on_again()
    {
        Assert.Equal(("in add out", true), (Events.Of(cart.Add), audit.IsEnabled));
        audit.Disable();
        Assert.Equal(("add", false), (Events.Of(cart.Add), audit.IsEnabled));
        audit.Enable();
        Assert.Equal(("in add out", true), (Events.Of(cart.Add), audit.IsEnabled));
    }

    [Fact]
    public void An_aspect_that_ships_off_is_enabled_by_its_name_in_any_case()
    {
        Assert.False(AspectSwitch.For("trace").IsEnabled);
        AspectSwitch.For(" TRACE ").Enable();
        Assert.Equal("in trace add out", Events.Of(cart.Add));
    }

    [Theory]
    [InlineData("Store.Cart.Add", "in add out many clear")]
    [InlineData("Store.Cart.Add*", "in add out in many out clear")]
    [InlineData("*.Cl?ar , Store.Cart.Add", "in add out many in clear out")]
    [InlineData("/Ad{1,2}M/", "add in many out clear")]
    [InlineData("/CLEAR$/i, *.Add", "in add out many in clear out")]
    [InlineData("Add", "add many clear")]
    public void A_pattern_selects_methods_by_their_full_name(string pattern, string expected)
    {
        audit.Methods(pattern).Enable();
        audit.Disable();
        Assert.Equal(expected, Events.Of((Action)cart.Add + cart.AddMany + cart.Clear));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("a,,b", "extra comma")]
    [InlineData("/Add", "closing slash")]
    [InlineData("/(/", "not a valid pattern")]
    public void A_bad_pattern_is_refused(string pattern, string reason) =>
        Assert.Contains(reason, Assert.Throws<ArgumentException>(() => audit.Methods(pattern)).Message);

    [Fact]
    public void The_latest_of_two_patterns_wins()
    {
        audit.Methods("Store.Cart.Add").Enable();
        audit.Methods("Store.*").Disable();
        Assert.Equal("add", Events.Of(cart.Add));
        audit.Methods("Store.Cart.Add").Enable();
        Assert.Equal("in add out clear", Events.Of((Action)cart.Add + cart.Clear));
        Assert.True(audit.Methods("*.Add").IsEnabled);
        Assert.False(audit.Methods("*.Add*").IsEnabled);
    }

    [Fact]
    public void A_state_that_the_rules_give_to_a_method_yields_only_to_a_setting_as_narrow()
    {
        AspectSwitch.For("layered").Enable();
        Assert.Equal("body", Events.Of(new Shelf().Layered));
        AspectSwitch.For("layered").Methods("*").Enable();
        Assert.Equal("tag body", Events.Of(new Shelf().Layered));
    }

    [Fact]
    public void An_object_is_recognised_by_identity()
    {
        audit.Instance(cart).Disable();
        Assert.Equal("add in add out in count out", Events.Of((Action)cart.Add + new Cart().Add + Cart.Count));
        Assert.Equal((false, true), (audit.Instance(cart).IsEnabled, audit.Instance(new Cart()).IsEnabled));
    }

    [Fact]
    public void An_object_can_be_switched_for_some_of_its_methods()
    {
        audit.Instance(cart).Methods("*.Clear").Enable();
        audit.Instance(cart).Disable();
        Assert.Equal("add in clear out", Events.Of((Action)cart.Add + cart.Clear));
    }

    [Fact]
    public void A_setting_does_not_keep_its_object_alive() => AssertCollected(SwitchForNewCart(audit));

    [Fact]
    public void A_struct_is_refused_as_an_instance() =>
        Assert.Contains("no identity", Assert.Throws<ArgumentException>(() => audit.Instance(new Coin())).Message);

    [Fact]
    public void Flow_beats_object_beats_method_beats_aspect_in_whatever_order_they_are_set()
    {
        var flow = audit.Suspend();
        audit.Instance(cart).Enable();
        audit.Methods("*.Add").Disable();
        audit.Enable();
        Assert.Equal("add", Events.Of(cart.Add));
        flow.Dispose();
        Assert.Equal("in add out", Events.Of(cart.Add));
        audit.Instance(cart).Reset();
        Assert.Equal("add", Events.Of(cart.Add));
        audit.Methods("*.Add").Reset();
        Assert.Equal("in add out", Events.Of(cart.Add));
    }

    [Fact]
    public async Task A_flip_during_a_call_does_not_separate_entry_from_exit()
    {
        Assert.Equal("in out", Events.Of(() => cart.Run(audit.Disable)));
        Assert.Equal("", Events.Of(() => cart.Run(audit.Enable)));

        var gate = new TaskCompletionSource();
        var call = cart.WaitAsync(gate.Task);
        audit.Disable();
        gate.SetResult();
        await call;
        Assert.Equal("in out", Events.Take());
    }

    [Fact]
    public void Each_of_many_switches_on_one_method_is_its_own()
    {
        var shelf = new Shelf();
        foreach (var layer in Enumerable.Range(1, 18).Select(number => AspectSwitch.For($"layer{number}")))
        {
            layer.Enable();
            Assert.Equal("tag body", Events.Of(shelf.Deep));
            layer.Instance(shelf).Disable();
            Assert.Equal("body", Events.Of(shelf.Deep));
        }
    }

    [Fact]
    public void ResetAll_removes_settings_of_every_scope_and_live_advice()
    {
        AspectSwitch.For("trace").Enable();
        audit.Methods("*").Disable();
        audit.Instance(cart).Disable();
        using var flow = audit.Suspend();
        var binding = new LiveAdvice { Before = call => call.Halt() }.Attach<Till>("Ring");

        AspectSwitch.ResetAll();

        Assert.Equal("in add out ring", Events.Of((Action)cart.Add + new Till().Ring));
        Assert.False(binding.IsAttached);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference SwitchForNewCart(AspectSwitch aspect)
    {
        var cart = new Cart();
        aspect.Instance(cart).Disable();
        cart.Add();
        return new WeakReference(cart);
    }
}
