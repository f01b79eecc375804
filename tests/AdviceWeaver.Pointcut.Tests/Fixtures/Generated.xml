<AdviceWeaver>
  <Hookable Name="everything"><Pointcut Kinds="all" Visibility="all" /></Hookable>
  <Aspect Name="calls">
    <Pointcut Types="App.Calls" />
    <Before Call="Prepare" />
    <After Call="App.Calls.Finish" />
  </Aspect>
  <Aspect Name="other" Type="Lib.Log"><Pointcut Types="App.OptOuts*" /></Aspect>
  <Aspect Name="fixed" Type="Lib.Log" Switchable="false"><Pointcut Types="App.OptOuts*" /></Aspect>
</AdviceWeaver>
