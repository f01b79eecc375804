<Weavers>
  <AdviceWeaver>
    <Aspect Name="log" Type="Log">
      <Pointcut Types="Store" Methods="Add, Convert, Fail, Numbers, *Async" />
      <Option Name="Prefix" Value="log:" />
    </Aspect>
    <Aspect Type="Wrap">
      <Pointcut Types="Store" Methods="Add, Convert, CountAsync, NameAsync" />
    </Aspect>
  </AdviceWeaver>
</Weavers>
