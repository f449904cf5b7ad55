using System.Runtime.ExceptionServices;

namespace SymbSk.Bdd;

/// <summary>Runs deep recursion on a thread with room for it. Stack pages cost memory only once they are touched.</summary>
internal static class DeepStack
{
    public const int Bytes = 256 << 20;

    public static T Run<T>(Func<T> work)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        void Body()
        {
            try
            {
                result = work();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }

        var thread = new Thread(Body, Bytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
