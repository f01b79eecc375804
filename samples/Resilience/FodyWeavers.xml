<Weavers GenerateXsd="false">
  <AdviceWeaver>
    <Aspect Type="Resilience.Resilient">
      <Pointcut Types="Resilience.Warehouse" />
      <Option Name="Pipeline" Value="warehouse" />
    </Aspect>

    <!-- Stands in for a bad network. It is off until the program enables it. -->
    <Aspect Name="chaos" Type="AdviceWeaver.Stock.InjectFaults">
      <Pointcut Types="Resilience.Warehouse" />
      <Option Name="Script" Value="throw, delay" />
      <Option Name="Delay" Value="01:00:00" />
      <Option Name="Exception" Value="System.IO.IOException" />
    </Aspect>
  </AdviceWeaver>
</Weavers>
