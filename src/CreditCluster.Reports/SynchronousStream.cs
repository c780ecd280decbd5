namespace CreditCluster.Reports;

/// <summary>
/// Completes each asynchronous write at once. The libraries for workbooks and Parquet write only asynchronously, and a
/// file would hand each of their many small writes to a thread of the pool, which is busy reading the result.
/// </summary>
/// <param name="cancellation">Once it is cancelled, each write throws. That stops a writer that takes no token.</param>
public sealed class SynchronousStream(Stream output, CancellationToken cancellation = default) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => output.CanSeek;

    public override bool CanWrite => true;

    public override long Length => output.Length;

    public override long Position
    {
        get => output.Position;
        set => output.Position = value;
    }

    /// <summary>Runs an asynchronous writer to its end on this thread.</summary>
    internal static void Run(Stream output, Func<Stream, Task> write) =>
        write(new SynchronousStream(output)).GetAwaiter().GetResult();

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        output.Write(buffer);
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        Write(buffer, offset, count);
        return Task.CompletedTask;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return ValueTask.CompletedTask;
    }

    public override void Flush() => output.Flush();

    public override Task FlushAsync(CancellationToken cancellationToken)
    {
        output.Flush();
        return Task.CompletedTask;
    }

    public override long Seek(long offset, SeekOrigin origin) => output.Seek(offset, origin);

    public override void SetLength(long value) => output.SetLength(value);

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
