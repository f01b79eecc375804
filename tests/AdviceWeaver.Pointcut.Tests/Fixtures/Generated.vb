Imports System
Imports System.Collections.Generic
Imports System.Threading.Tasks

Namespace App
    Public Class Sample
        Implements IDisposable

        Public Property Label As String

        Public Function Closure(n As Integer) As Func(Of Integer)
            Return If(n > 0, Function() n, New Func(Of Integer)(Function() GetHashCode()))
        End Function

        Public Async Function Work() As Task
            Await Task.Run(Sub() MyBase.ToString())
        End Function

        Public Iterator Function Numbers() As IEnumerable(Of Integer)
            Yield 1
        End Function

        Public Function Anonymous() As Object
            Dim inferred = Function(x As Integer) x
            Return New With {.Size = inferred(1)}
        End Function

        Private Sub Close() Implements IDisposable.Dispose
        End Sub
    End Class
End Namespace
