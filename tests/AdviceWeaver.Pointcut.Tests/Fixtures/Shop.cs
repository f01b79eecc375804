// The code that the manual's examples, and many tests, refer to.
namespace Shop
{
    public class Audit
    {
        public string Category { get; set; }

        public int Level { get; set; }

        [Before] public void Enter() { }
    }

    [Aspect(Switchable = false, Order = -100)]
    [AttributeUsage(AttributeTargets.All, AllowMultiple = true)]
    public sealed class RequireRoleAttribute(string role) : Attribute
    {
        [Before] public void Check() => GC.KeepAlive(role);
    }

    public static class Events
    {
        public static void Saved() { }
    }

    public class Cart
    {
        public string Note { get; set; }

        public void Add(string item) { }

        public void Add(string item, int count) { }

        public void Clear() { }

        public void Größe() { }

        private void Recount() { }
    }

    public class Box<T>
    {
        public void Put(T item) { }

        public class Lid
        {
            public void Open() { }
        }
    }

    public class Order
    {
        public void Save() { }

        private bool Validate() => true;
    }

    public class Entity
    {
        public int Id { get; set; }

        public virtual void Save() { }

        public void Delete() { }
    }

    public class Customer : Entity;

    public interface IRepository
    {
        void Flush();
    }

    public class Repository : IRepository
    {
        public void Flush() { }
    }
}

namespace Shop.Services
{
    public class OrderService
    {
        public void Place() { }

        public void PlaceDraft() { }

        public Task Cancel() => Task.CompletedTask;
    }
}

namespace Shop.Web
{
    public sealed class AllowAnonymousAttribute : Attribute;

    public abstract class Controller;

    public class OrdersController : Controller
    {
        [RequireRole("clerk")] public void Refund() { }

        [AllowAnonymous] public void List() { }
    }
}
