<Weavers GenerateXsd="false">
  <AdviceWeaver>
    <Aspect Name="xml-memoize" Type="AdviceWeaver.Stock.Memoize">
      <Pointcut Types="*.MemoizeTests.FromXml" />
      <Option Name="Expiry" Value="00:05:00" />
      <Option Name="MaxSize" Value="1" />
    </Aspect>
  </AdviceWeaver>
</Weavers>
