using AdviceWeaver;

namespace Shop.Aspects;

public sealed class RequireRole
{
    public string Role { get; set; } = "";

    [Before]
    public void Check(JoinPoint method)
    {
        if (Caller.Role != Role)
        {
            throw new UnauthorizedAccessException($"Only a {Role} may call {method.Name}.");
        }
    }
}
