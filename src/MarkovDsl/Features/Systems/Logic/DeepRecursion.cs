using System.Runtime.CompilerServices;

namespace MarkovDsl.Features.Systems.Logic;

/// <summary>Lets a recursion go as deep as a system has components, by going on in a new thread when the stack is low.</summary>
internal static class DeepRecursion
{
    public static bool IsStackLow => !RuntimeHelpers.TryEnsureSufficientExecutionStack();

    public static TResult OnNewStack<TArgument, TResult>(Func<TArgument, TResult> work, TArgument argument) =>
        Task
            .Factory.StartNew(
                () => work(argument),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .GetAwaiter()
            .GetResult();
}
