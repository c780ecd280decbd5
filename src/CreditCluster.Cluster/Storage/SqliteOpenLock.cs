using System.Data.Common;
using LinqToDB.Interceptors;

namespace CreditCluster.Cluster.Storage;

/// <summary>
/// Opens SQLite connections one at a time. The pool of Microsoft.Data.Sqlite 10 marks a connection as in use before it
/// records the user, so a second thread can take it for abandoned, and the two would then share one transaction.
/// </summary>
/// <remarks>The caller's own opening follows, and does nothing to a connection that is open.</remarks>
internal sealed class SqliteOpenLock : ConnectionInterceptor
{
    private readonly Lock gate = new();

    public override void ConnectionOpening(ConnectionEventData eventData, DbConnection connection)
    {
        lock (gate)
            connection.Open();
    }

    public override Task ConnectionOpeningAsync(
        ConnectionEventData eventData, DbConnection connection, CancellationToken cancellationToken)
    {
        ConnectionOpening(eventData, connection);
        return Task.CompletedTask;
    }
}
