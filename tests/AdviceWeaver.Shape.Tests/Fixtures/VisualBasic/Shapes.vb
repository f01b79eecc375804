Imports System.IO

<AttributeUsage(AttributeTargets.All)>
Public NotInheritable Class ShapeAttribute
    Inherits Attribute

    Public Sub New(script As String, kind As String)
    End Sub
End Class

<AttributeUsage(AttributeTargets.All)>
Public NotInheritable Class HereAttribute
    Inherits Attribute
End Class

Public Module Log
    Public Property Sink As Action(Of Object)

    Public Sub Add(item As Object)
        Sink.Invoke(item)
    End Sub
End Module

<Shape("M(1,5){ }(6,5)=7 got:13", "Plain")>
Public Module ByRefAndTheFunctionsName
    <Here> Private Function M(ByRef x As Integer, Optional by As Integer = 5) As Integer
        x += by
        M = 7
        If by > 0 Then Exit Function
        M = 8
    End Function

    Public Function Run() As Integer
        Dim x = 1
        Return M(x) + x
    End Function
End Module

<Shape("M(){ resumed }=57 G(){ handler again }=1 got:58", "Plain")>
Public Module OnError
    <Here> Private Function M() As Integer
        On Error Resume Next
        Throw New IOException()
        Log.Add("resumed")
        Return Err.Number
    End Function

    <Here> Private Function G() As Integer
        On Error GoTo Handler
        Throw New IOException()
        Log.Add("again")
        Return 1
Handler:
        Log.Add("handler")
        Resume Next
    End Function

    Public Function Run() As Integer
        Return M() + G()
    End Function
End Module

<Shape("M(){ }=11 M(){ }=12 got:23", "Plain")>
Public Module StaticLocal
    <Here> Private Function M() As Integer
        Static count As Integer = 10
        count += 1
        Return count
    End Function

    Public Function Run() As Integer
        Return M() + M()
    End Function
End Module

<Shape("M(1){ cleanup }!IOException caught:IOException", "Plain")>
Public Module CatchWhen
    <Here> Private Sub M(n As Integer)
        Try
            Throw New IOException()
        Catch ex As IOException When n = 0
            Log.Add("unreachable")
        Finally
            Log.Add("cleanup")
        End Try
    End Sub

    Public Sub Run()
        M(1)
    End Sub
End Module

<Shape("set_Cell(1,a){ } get_Cell(1){ }=a1 Release(){ } got:a1", "Plain")>
Public NotInheritable Class IndexedPropertyAndRenamedImplementation
    Implements IDisposable

    Private text As String

    Private Property Cell(index As Integer) As String
        <Here> Get
            Return text & index
        End Get
        <Here> Set(value As String)
            text = value
        End Set
    End Property

    <Here> Private Sub Release() Implements IDisposable.Dispose
    End Sub

    Public Shared Function Run() As String
        Using target As New IndexedPropertyAndRenamedImplementation()
            target.Cell(1) = "a"
            Return target.Cell(1)
        End Using
    End Function
End Class

<Shape("ctor(){ ctor(2){ } } got:3", "Constructor")>
Public Class Constructors
    Private ReadOnly size As Integer = 1

    <Here> Private Sub New()
        Me.New(2)
    End Sub

    <Here> Private Sub New(more As Integer)
        size += more
    End Sub

    Public Shared Function Run() As Integer
        Return New Constructors().size
    End Function
End Class

<Shape("M(a){ end }=a F(){ }!IOException caught:IOException", "Task")>
Public Module AsyncFunctions
    <Here> Private Async Function M(Of T)(value As T) As Task(Of T)
        Await Task.Yield()
        Log.Add("end")
        Return value
    End Function

    <Here> Private Async Function F() As Task
        Await Task.Yield()
        Throw New IOException()
    End Function

    Public Async Function Run() As Task
        Await M("a")
        Await F()
    End Function
End Module

<Shape("OnRaised(1){ end }!IOException caught:IOException", "AsyncVoid")>
Public Class AsyncSubThatHandlesAnEvent
    Private Event Raised(n As Integer)

    <Here> Private Async Sub OnRaised(n As Integer) Handles Me.Raised
        Await Task.Yield()
        Log.Add("end")
        Throw New IOException()
    End Sub

    Private Sub Raise()
        RaiseEvent Raised(1)
    End Sub

    Public Shared Sub Run()
        Call New AsyncSubThatHandlesAnEvent().Raise()
    End Sub
End Class

<Shape("M(a){ end }", "AsyncVoid")>
Public Module GenericAsyncSub
    <Here> Private Async Sub M(Of T)(value As T)
        Await Task.Yield()
        Log.Add("end")
    End Sub

    Public Sub Run()
        M("a")
    End Sub
End Module

<Shape("call:M(2) made pass:M(2){ 1 2 cleanup }=seq", "Iterator")>
Public Module IteratorFunction
    <Here> Private Iterator Function M(n As Integer) As IEnumerable(Of Integer)
        Try
            For i = 1 To n
                Yield i
            Next
        Catch ex As IOException
            Log.Add("unreachable")
        Finally
            Log.Add("cleanup")
        End Try
    End Function

    Public Sub Run()
        Dim items = M(2)
        Log.Add("made")
        For Each item In items
            Log.Add(item)
        Next
    End Sub
End Module
