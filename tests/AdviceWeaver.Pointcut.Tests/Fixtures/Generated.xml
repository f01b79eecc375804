<AdviceWeaver>
  <Hookable Name="everything"><Pointcut Kinds="all" Visibility="all" /></Hookable>
  <Aspect Name="calls">
    <Pointcut Types="App.Calls" />
    <Before Call="Prepare" />
    <After Call="App.Calls.Finish" />
  </Aspect>
  <Aspect Name="other" Type="Lib.Quiet"><Pointcut Types="App.OptOuts*" /></Aspect>
  <Aspect Name="fixed" Type="Lib.Quiet" Switchable="false"><Pointcut Types="App.OptOuts*" /></Aspect>
</AdviceWeaver>
