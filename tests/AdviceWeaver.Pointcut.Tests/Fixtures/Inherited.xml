<AdviceWeaver>
  <Aspect Type="Trace">
    <Pointcut Types="Customer, Regular" Methods="Save, Size, Load, Split, Best" Kinds="all" Visibility="all" />
    <Pointcut Types="Shelf" Methods="Put, Map" />
    <Pointcut Types="Pipe" Methods="Read" Parameters="System.Span{byte}" />
    <Pointcut Types="IFlushable" IncludeOverrides="true" />
    <Pointcut Types="Point" Methods="ToString" />
  </Aspect>
  <Aspect Name="deeper" Type="Trace">
    <Pointcut Types="Regular" Methods="Save" />
  </Aspect>
</AdviceWeaver>
