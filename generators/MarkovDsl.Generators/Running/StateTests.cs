using MarkovDsl.Generators.Interpreting;
using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;

namespace MarkovDsl.Generators.Running;

/// <summary>Runs a model's down tests and rewards on what a search finds. One that cannot be followed may hold.</summary>
internal sealed class StateTests(RunnableModel model, Exploration found)
{
    private readonly Test[] downs = [.. model.Downs.Select(method => new Test(method, "The test", model))];
    private readonly Test[] rewards = [.. model.Rewards.Select(method => new Test(method, "The reward", model))];

    /// <summary>Null if that cannot be told.</summary>
    public bool? IsDown(int visit)
    {
        var state = found.Visits[visit].State;
        bool? isDown = model.IsEnum && model.Declared.Definition.State.Members[model.MemberOf(state)].IsDown;
        for (int index = 0; index < downs.Length && isDown != true; index++)
        {
            isDown |= Measure(downs[index], visit, [found.Model, state]) is { } holds ? holds != 0 : null;
        }

        return isDown;
    }

    public void Run(int visit)
    {
        bool? isDown = IsDown(visit);
        found.MayBeDown |= isDown != false && visit < found.Reachable;
        if (isDown == true)
        {
            found.Down.Add(visit);
        }

        foreach (var reward in rewards)
        {
            if (!reward.IsOnMoves)
            {
                Earn(reward, visit, [found.Model, found.Visits[visit].State]);
            }
        }
    }

    public void Run(int from, int to)
    {
        foreach (var reward in rewards)
        {
            if (reward is { IsOnMoves: true, IsEarned: false })
            {
                Earn(reward, from, [found.Model, found.Visits[from].State, found.Visits[to].State]);
            }
        }
    }

    private void Earn(Test reward, int visit, Value[] arguments)
    {
        if (Measure(reward, visit, arguments) != 0 && !reward.IsEarned)
        {
            reward.IsEarned = true;
            found.MayEarn.Add(reward.Method);
        }
    }

    private double? Measure(Test test, int visit, Value[] arguments)
    {
        try
        {
            double? value = test.Type?.ToDouble(test.Call(arguments));
            if (value is { } known && !(Math.Abs(known) <= double.MaxValue))
            {
                Refuse(test, visit, $"is {Numbers.Text(known)}");
            }

            return value;
        }
        catch (Halt halt) when (halt.Reason != HaltReason.OutOfSteps)
        {
            test.Type = null;
            if (halt.Reason == HaltReason.Threw)
            {
                Refuse(test, visit, $"throws {halt.Message}");
            }

            return null;
        }
    }

    private void Refuse(Test test, int visit, string what)
    {
        if (found.Fault is null)
        {
            string state = model.Shape.Describe(found.Visits[visit].State);
            found.Refuse(model.Scope.Locate(test.Method), visit, $"{test.Subject} {what} in {state}");
        }
    }

    private sealed class Test(IMethodSymbol method, string kind, RunnableModel model)
    {
        public IMethodSymbol Method => method;

        public string Subject => $"{kind} '{method.Name}'";

        public Function Call { get; } = model.Interpreter.Function(method);

        /// <summary>Null once the method has proved that it cannot be followed.</summary>
        public NumberType? Type { get; set; } = NumberType.Of(method.ReturnType);

        public bool IsOnMoves { get; } = method.Parameters.Length == 2;

        public bool IsEarned { get; set; }
    }
}
