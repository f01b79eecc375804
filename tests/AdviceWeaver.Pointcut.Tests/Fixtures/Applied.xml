<AdviceWeaver>
  <Aspect Type="Channel" Enabled="false">
    <Pointcut Types="Cart, Order" />
    <Option Name="Name" Value="all" />
    <For Types="Cart" Enabled="true">
      <Option Name="Name" Value="cart" />
      <For Methods="Pay"><Option Name="Name" Value="pay" /></For>
      <For Methods="Clear" Enabled="false" />
    </For>
  </Aspect>
</AdviceWeaver>
