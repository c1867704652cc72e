using MarkovDsl.Generators.Model;
using static MarkovDsl.Generators.Emitting.Code;

namespace MarkovDsl.Generators.Emitting;

/// <summary>Writes the typed chain of an unbounded model, which has no list of states and no question without an end.</summary>
internal static class UnboundedChainEmitter
{
    public static void Emit(CodeWriter code, ModelDefinition model)
    {
        string untyped = model.Of(model.ChainName());
        code.Summary(
            $"The chain of <c>{Xml(model.Type.Name)}</c>, which each question explores as far as it needs. Immutable, and safe to use from many threads."
        );
        code.Block(
            $"public sealed class Chain : {Services}TypedUnboundedChain<{model.StateName()}, {untyped}, Totals>",
            () =>
            {
                code.Brief(null, $"internal Chain({untyped} untyped) : base(untyped, totals => new(totals)) {{ }}");
                ChainEmitter.EmitQuestions(code, model, new Questions(model).OfUnbounded);
            }
        );
    }
}
