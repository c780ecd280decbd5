using System.Text.Encodings.Web;
using System.Text.Json;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Config;
using LinqToDB;
using LinqToDB.Interceptors;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace CreditCluster.Cluster.Storage;

/// <summary>
/// Where jobs are stored: an SQLite file or a PostgreSQL database. <see cref="ToString"/> never shows a password.
/// </summary>
public sealed class StoreLocation
{
    private readonly string provider;
    private readonly string connection;
    private readonly string description;

    private StoreLocation(string provider, string connection, string description)
    {
        this.provider = provider;
        this.connection = connection;
        this.description = description;
    }

    public bool IsFile => provider == ProviderName.SQLiteMS;

    /// <summary>The connection string, which may hold a password.</summary>
    internal string Connection => connection;

    /// <summary>The settings of Akka.Persistence's journal and snapshot store for this location.</summary>
    internal Config Config
    {
        get
        {
            var quoted = JsonEncodedText.Encode(connection, JavaScriptEncoder.UnsafeRelaxedJsonEscaping);

            // Microsoft.Data.Sqlite takes the write lock for a transaction at any other level, even one that only
            // reads. Without a shared cache, this level still sees only what is committed.
            var readLevel = IsFile ? "read-uncommitted" : "unspecified";
            string Plugin(string name) => $"""
                akka.persistence.{name}.sql.provider-name = "{provider}"
                akka.persistence.{name}.sql.connection-string = "{quoted}"
                akka.persistence.{name}.sql.read-isolation-level = {readLevel}
                akka.persistence.{name}.sql.auto-initialize = {(IsFile ? "on" : "off")}
                """;

            return ConfigurationFactory.ParseString($"{Plugin("journal")}\n{Plugin("snapshot-store")}")
                .WithFallback(ConfigurationFactory.FromResource<StoreLocation>("store.conf"))
                .WithFallback(SqlPersistence.DefaultConfiguration);
        }
    }

    /// <summary>Parses the <c>store</c> setting.</summary>
    /// <param name="text">A file's path, a <c>postgresql://</c> URL, or an Npgsql connection string.</param>
    /// <exception cref="FormatException">
    /// The text is invalid. The message does not repeat it, as it may hold a password.
    /// </exception>
    public static StoreLocation Parse(string text)
    {
        if (!text.Contains('=') && !text.Contains("://", StringComparison.Ordinal))
        {
            var file = Path.GetFullPath(text);
            var connection = new SqliteConnectionStringBuilder { DataSource = file }.ToString();
            return new StoreLocation(ProviderName.SQLiteMS, connection, file);
        }

        var settings = PostgresUrl.IsUrl(text) ? PostgresUrl.Parse(text) : ParseConnectionString(text);
        AddDefaults(settings);
        var hosts = settings.Host!.Contains(',') ? settings.Host : $"{settings.Host}:{settings.Port}";
        return new StoreLocation(
            ProviderName.PostgreSQL15, settings.ToString(), $"PostgreSQL at {hosts}/{settings.Database}");
    }

    public override string ToString() => description;

    /// <summary>The part of Akka.Persistence's settings that <see cref="Config"/> cannot express.</summary>
    internal Setup CreateSetup()
    {
        IInterceptor[] interceptors = IsFile
            ? [new SqliteOpenLock(), new SqliteLogLimit()]
            : [new PostgresTables(), new PostgresTransactionLimit()];
        var options = new DataOptions().UseConnectionString(provider, connection).UseInterceptors(interceptors);
        return new DataOptionsSetup(options);
    }

    /// <summary>
    /// Creates the SQLite file if there is none, so that a bad path is reported at once. A PostgreSQL server is not
    /// checked, because it may still be starting.
    /// </summary>
    internal void Prepare()
    {
        if (!IsFile)
            return;

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(description)!);
            using var database = new SqliteConnection(connection);
            database.Open();

            // With a write-ahead log, reading a large result does not hold up the lease's renewal.
            // The transaction that is rolled back checks that the file can be written.
            const string Sql = "PRAGMA journal_mode = WAL; BEGIN IMMEDIATE; CREATE TABLE trial (x); ROLLBACK";
            using var command = new SqliteCommand(Sql, database);
            command.ExecuteNonQuery();
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new NodeStartException($"the store {description} cannot be opened: {error.Message}");
        }
    }

    private static NpgsqlConnectionStringBuilder ParseConnectionString(string text)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(text);
            ArgumentException.ThrowIfNullOrEmpty(settings.Host);
            return settings;
        }
        catch (Exception error)
            when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw new FormatException(
                "must be a file, postgresql://USER:PASSWORD@HOST/DATABASE, "
                + "or Host=HOST;Database=DATABASE;Username=USER;Password=PASSWORD");
        }
    }

    /// <summary>Replaces those of Npgsql's defaults that do not suit a store, unless the user has chosen.</summary>
    private static void AddDefaults(NpgsqlConnectionStringBuilder settings)
    {
        static bool IsInEnvironment(string name) => Environment.GetEnvironmentVariable(name) is not null;

        // Trying GSS needs a Kerberos library, and some poolers and proxies drop a client that asks for it.
        if (!settings.ShouldSerialize("GSS Encryption Mode") && !IsInEnvironment("PGGSSENCMODE"))
            settings.GssEncryptionMode = GssEncryptionMode.Disable;

        // The store keeps nothing in a session, and Npgsql's reset of one does not suit PgBouncer's transaction mode.
        if (!settings.ShouldSerialize("No Reset On Close"))
            settings.NoResetOnClose = true;

        if (settings.Host!.Contains(',') && !IsInEnvironment("PGTARGETSESSIONATTRS"))
            settings.TargetSessionAttributes ??= "primary";
    }
}
