<AdviceWeaver>
  <Pointcut Name="animals" Types="App.Animal, App.Dog"><Except Methods="Clone" /></Pointcut>
  <Pointcut Name="private-ones" Visibility="private" />
  <Hookable Name="inherits-class"><Pointcut Inherits="Lib.Store" /></Hookable>
  <Hookable Name="inherits-interface"><Pointcut Inherits="Lib.IHandler" /></Hookable>
  <Hookable Name="inherits-self"><Pointcut Inherits="App.Animal" /></Hookable>
  <Hookable Name="inherits-framework"><Pointcut Inherits="System.IDisposable" /></Hookable>
  <Hookable Name="introduced"><Pointcut Declared="introduced" /></Hookable>
  <Hookable Name="override"><Pointcut Declared="override" /></Hookable>
  <Hookable Name="overrides-of-base"><Pointcut Types="App.Animal" Methods="Speak" IncludeOverrides="true" /></Hookable>
  <Hookable Name="overrides-of-generic"><Pointcut Types="Lib.Store" Methods="Put" Parameters="*, *" IncludeOverrides="true" /></Hookable>
  <Hookable Name="implementations"><Pointcut Types="Lib.IHandler" IncludeOverrides="true" /></Hookable>
  <Hookable Name="marked-above"><Pointcut Attribute="Lib.Secure" IncludeOverrides="true" /></Hookable>
  <Hookable Name="overrides-only"><Pointcut Types="App.Animal" IncludeOverrides="true" Declared="override" /></Hookable>
  <Hookable Name="named"><Pointcut Use="animals" /></Hookable>
  <Hookable Name="named-narrowed"><Pointcut Use="animals" Methods="Speak" /></Hookable>
  <Hookable Name="named-union"><Pointcut Use="private-ones, animals" /></Hookable>
  <Hookable Name="named-except"><Pointcut Inherits="App.Animal"><Except Use="animals" /></Pointcut></Hookable>
</AdviceWeaver>
