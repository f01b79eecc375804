<Weavers xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="FodyWeavers.xsd">
  <AdviceWeaver>
    <!-- The build checks the keys and the target. The validator checks the rest when the program starts. -->
    <Annotation Name="web:route" Targets="method" Description="Serves a request." Validator="Routes.RouteTable.CheckPath">
      <Key Name="path" Required="true" />
      <Key Name="verb" Values="GET, POST" Default="GET" />
    </Annotation>

    <Annotate Name="web:route" Types="Routes.Library" Methods="List">
      <Set Key="path" Value="/books" />
    </Annotate>
    <Annotate Name="web:route" Types="Routes.Library" Methods="Add">
      <Set Key="path" Value="/books" />
      <Set Key="verb" Value="POST" />
    </Annotate>

    <Annotation Name="model:default" Targets="property" Description="What a property gives while it is null.">
      <Key Name="value" Required="true" />
    </Annotation>

    <Annotate Name="model:default" Types="Routes.Book" Properties="Shelf">
      <Set Key="value" Value="new arrivals" />
    </Annotate>

    <Aspect Type="Routes.DefaultValue" Switchable="false">
      <Pointcut Annotation="model:default" Kinds="getter" />
    </Aspect>
  </AdviceWeaver>
</Weavers>
