<Weavers xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="FodyWeavers.xsd">
  <AdviceWeaver>
    <!-- Declared first, so it is outermost and also records what the role check refuses. -->
    <Aspect Name="audit" Type="Shop.Aspects.Audit">
      <Pointcut Types="Shop.Orders.OrderService" Methods="/^(Place|Cancel)/" />
      <Option Name="Category" Value="orders" />
    </Aspect>

    <Aspect Name="managers" Type="Shop.Aspects.RequireRole" Switchable="false">
      <Pointcut Types="Shop.Orders.OrderService" Methods="Cancel*" />
      <Option Name="Role" Value="manager" />
    </Aspect>

    <Aspect Name="timing" Type="Shop.Aspects.Timing">
      <Pointcut Types="Shop.Orders.*Service" />
    </Aspect>

    <!-- Costs one branch for each call until appsettings.json or AspectSwitch turns it on. -->
    <Aspect Name="trace" Type="Shop.Aspects.Tracing" Enabled="false">
      <Pointcut Types="Shop.Orders.*Service" />
    </Aspect>

    <Guard Name="orders">
      <Pointcut Types="Shop.Orders.OrderService" Methods="Place*" />
      <Argument Name="sku" Is="satisfies(Shop.Orders.OrderRules.IsSku)" />
      <Argument Name="quantity" Is="satisfies(Shop.Orders.OrderRules.IsQuantity)" />
    </Guard>
  </AdviceWeaver>
</Weavers>
