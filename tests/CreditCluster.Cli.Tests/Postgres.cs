using Npgsql;

namespace CreditCluster.Cli.Tests;

/// <summary>A database of its own on the server that CREDITCLUSTER_TEST_POSTGRES names. Without one, the test is skipped.</summary>
internal sealed class Postgres : IDisposable
{
    private readonly string server = Environment.GetEnvironmentVariable("CREDITCLUSTER_TEST_POSTGRES");
    private readonly string name = $"creditcluster_{Guid.NewGuid():N}";

    public Postgres()
    {
        Skip.If(string.IsNullOrEmpty(server), "It needs PostgreSQL: set CREDITCLUSTER_TEST_POSTGRES to a superuser's connection string.");
        Execute($"CREATE DATABASE {name}");
        Connection = new NpgsqlConnectionStringBuilder(server) { Database = name };
        Connection.Password ??= "a secret \"word\" ${HOME}";
    }

    public NpgsqlConnectionStringBuilder Connection { get; }

    public void GoDown()
    {
        Execute($"ALTER DATABASE {name} ALLOW_CONNECTIONS false");
        Execute($"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'");
    }

    public void ComeBack() => Execute($"ALTER DATABASE {name} ALLOW_CONNECTIONS true");

    public void Dispose() => Execute($"DROP DATABASE {name} WITH (FORCE)");

    private void Execute(string sql)
    {
        using var source = NpgsqlDataSource.Create(server);
        using var command = source.CreateCommand(sql);
        command.ExecuteNonQuery();
    }
}
