<AdviceWeaver>
  <Annotation Name="web:route" Targets="method" Description="Serves a request.">
    <Key Name="path" Required="true" />
    <Key Name="verb" Values="GET, POST" Default="GET" />
  </Annotation>

  <Annotate Name="db:table" Types="Customer"><Set Key="name" Value="customers" /></Annotate>
  <Annotate Name="db:table" Types="Cust*"><Set Key="name" Value="vaguer" /><Set Key="version" Value=" 2 " /></Annotate>
  <Annotate Name="db:table" Types="Entity"><Set Key="name" Value="entities" /><Set Key="schema" Value="shop" /></Annotate>
  <Annotate Name="ui:table" Types="Supplier"><Set Key="name" Value="Lieferanten €" /></Annotate>

  <Annotate Name="web:route" Types="Entity" Methods="Save"><Set Key="verb" Value="POST" /></Annotate>
  <Annotate Name="web:route" Types="Customer, Supplier" Methods="Save" Parameters="()"><Set Key="path" Value="/save" /></Annotate>
  <Annotate Name="web:route" Types="IPage" Methods="*"><Set Key="path" Value="/page" /></Annotate>

  <Annotate Name="db:column" Types="Entity" Properties="*"><Set Key="name" Value="base" /><Set Key="indexed" Value="yes" /></Annotate>
  <Annotate Name="db:column" Types="Customer" Properties="Id"><Set Key="name" Value="customer_id" /></Annotate>

  <Annotate Name="odd" Types="Customer, Customer.Cache, Colour" Fields="Limit, secret, Red" Properties="Item" Methods="Map, Flush" />
  <Annotate Name="odd" Types="Customer" Methods=".ctor" />
  <Annotate Name="odd" Types="Customer.Cache" />

  <AddAttribute Type="System.Text.Json.Serialization.JsonPropertyName" Types="Customer" Properties="Note"><Argument Value="gift_note" /></AddAttribute>
  <AddAttribute Type="System.Text.Json.Serialization.JsonIgnore" Types="Customer" Properties="Label" />
  <AddAttribute Type="System.ComponentModel.Description" Types="Customer" Methods="Save" Parameters="bool"><Argument Value="forced" /></AddAttribute>
  <AddAttribute Type="Shapes" Types="Customer">
    <Argument Value="5" />
    <Argument Name="Targets" Value="class, FIELD" />
    <Argument Name="Colours" Value="Red, red" />
  </AddAttribute>
  <AddAttribute Type="Shapes" Types="Supplier"><Argument Value="5" Type="string" /></AddAttribute>
  <AddAttribute Type="Shapes" Types="Colour">
    <Argument Value="System.Text.Json.JsonDocument" />
    <Argument Value="A, B" />
    <Argument Value="3" Type="short" />
  </AddAttribute>

  <Aspect Type="Reader"><Pointcut Annotation="db:column" Methods="Label" Kinds="getter" /></Aspect>
  <Aspect Type="Routes" Switchable="false"><Pointcut Annotation="web:*" Having="verb=POST, path=/s*" /></Aspect>
  <Aspect Type="Described"><Pointcut Attribute="*.Description" /></Aspect>
  <Hookable><Pointcut Annotation="db:table" Having="name=customers" Methods="Save" /></Hookable>
</AdviceWeaver>
