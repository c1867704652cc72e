using MarkovDsl.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MarkovDsl.Generators.Interpreting;

// Making objects, structs, tuples and arrays.
internal sealed partial class Translator
{
    /// <summary>An object is of use even if some of its fields are unknown, as long as nothing reads those.</summary>
    private static Expression Lenient(Expression value) => frame => Interpreter.OrUnknown(() => value(frame));

    private Expression Create(IObjectCreationOperation creation)
    {
        if (creation is not { Constructor: { } constructor, Type: { } type })
        {
            return Unknown;
        }

        var arguments = Arguments(creation.Arguments);
        steps += StepsPerCall;
        if (type.IsTupleType || !Layouts.HasSlots(type))
        {
            var make = interpreter.Library.Find(constructor);
            return make is null
                ? Unknown
                : Initialized(frame => make(Gather(frame, null, arguments)), creation.Initializer);
        }

        if (type.IsValueType)
        {
            var blank = Fixed(layouts.DefaultOf(type));
            bool isDefault =
                constructor is { IsImplicitlyDeclared: true, Parameters.Length: 0 } && !constructor.IsPrimary();
            return Initialized(isDefault ? blank : CallSource(constructor, blank, arguments), creation.Initializer);
        }

        var lenient = Array.ConvertAll(arguments, argument => (argument.Position, Lenient(argument.Value)));
        return Initialized(CallSource(constructor, _ => interpreter.Allocate(type), lenient), creation.Initializer);
    }

    private Expression Copy(IWithOperation copy)
    {
        var original = Translate(copy.Operand);
        if (copy.Type is not { } type || !Layouts.HasSlots(type))
        {
            return Unknown;
        }

        steps += layouts.Of(type).Count;
        return type.IsValueType
            ? Initialized(original, copy.Initializer)
            : Initialized(frame => Value.Holding(new Instance([.. original(frame).Fields])), copy.Initializer);
    }

    private Expression Initialized(Expression make, IObjectOrCollectionInitializerOperation? initializer)
    {
        if (initializer is null)
        {
            return make;
        }

        int outer = receiverSlot;
        int slot = receiverSlot = Temporary();
        var settings = initializer.Initializers.Select(Translate).ToArray();
        receiverSlot = outer;
        return frame =>
        {
            frame[slot] = make(frame);
            foreach (var setting in settings)
            {
                setting(frame);
            }

            return frame[slot];
        };
    }

    private Expression Tuple(ITupleOperation tuple)
    {
        var types = (tuple.Type as INamedTypeSymbol)?.TupleElements ?? default;
        if (types.IsDefault)
        {
            return Unknown;
        }

        var parts = tuple.Elements.Select((element, index) => (index, Converted(element, types[index].Type))).ToArray();
        return frame => Value.Holding(Gather(frame, null, parts));
    }

    private Expression CreateArray(IArrayCreationOperation array)
    {
        if (array.Initializer is { } initializer)
        {
            return Items(initializer);
        }

        var sizes = array.DimensionSizes.Select(Translate).ToArray();
        var blank = layouts.DefaultOf(array.Type.ItemType());
        return frame => Filled([.. sizes.Select(size => size(frame).Integer)], 0, blank);
    }

    private Value Filled(long[] sizes, int dimension, Value blank)
    {
        if (dimension == sizes.Length)
        {
            return blank;
        }

        meter.Spend(sizes[dimension] is >= 0 and <= int.MaxValue ? 4 * sizes[dimension] : throw Halt.Unknown());
        return Value.Holding(
            Enumerable.Range(0, (int)sizes[dimension]).Select(_ => Filled(sizes, dimension + 1, blank)).ToList()
        );
    }

    private Expression Items(IArrayInitializerOperation initializer)
    {
        var items = initializer
            .ElementValues.Select(item => item is IArrayInitializerOperation row ? Items(row) : Translate(item))
            .ToList();
        return frame => Value.Holding(items.ConvertAll(item => item(frame)));
    }

    private Expression CreateCollection(ICollectionExpressionOperation collection)
    {
        var itemType = collection.Type.ItemType();
        if (!collection.Type.IsList())
        {
            return Unknown;
        }

        var parts = collection.Elements.Select(element => Spread(element, itemType)).ToList();
        return frame => Value.Holding(parts.SelectMany(part => part(frame)).ToList());
    }

    private Func<Value[], IEnumerable<Value>> Spread(IOperation element, ITypeSymbol? itemType)
    {
        if (element is not ISpreadOperation spread)
        {
            var item = Converted(element, itemType);
            return frame => [item(frame)];
        }

        var items = spread.Operand.Type.IsList() ? Translate(spread.Operand) : Unknown;
        var convert = interpreter.Conversions.Between(spread.ElementType, itemType) ?? (item => item);
        return frame => meter.Items(items(frame)).Select(convert);
    }

    /// <summary>Runs on the blank object: initializers, then the base class's constructor, then the body.</summary>
    private Statement Constructor(IMethodSymbol constructor)
    {
        var declaration = constructor.Declarations().FirstOrDefault();
        var written = declaration as ConstructorDeclarationSyntax;
        var chained = written?.Initializer
            ?? (SyntaxNode?)
                (declaration as TypeDeclarationSyntax)
                    ?.BaseList?.Types.OfType<PrimaryConstructorBaseTypeSyntax>()
                    .FirstOrDefault();
        bool handsOver = written?.Initializer?.ThisOrBaseKeyword.Text == "this";
        var initializers = handsOver ? Nothing : Initializers(constructor);
        var first = chained is null ? BaseConstructor(constructor.ContainingType) : Chain(interpreter.Bind(chained));
        var body = written is null ? Nothing : Body(constructor);
        return frame =>
        {
            initializers(frame);
            first(frame);
            body(frame);
            frame[Routine.Result] = frame[Routine.This];
            return Flow.Return;
        };
    }

    private Statement BaseConstructor(INamedTypeSymbol type)
    {
        if (type.IsValueType || type.BaseType is not { SpecialType: not SpecialType.System_Object } parent)
        {
            return Nothing;
        }

        var plain = parent.InstanceConstructors.FirstOrDefault(constructor => constructor.Parameters.IsEmpty);
        return plain is null || !Layouts.HasSlots(parent)
            ? Unfollowed
            : Discard(CallSource(plain, Slot(Routine.This), []));
    }

    private Statement Chain(IOperation? initializer)
    {
        if (
            ((initializer as IExpressionStatementOperation)?.Operation ?? initializer) is not IInvocationOperation call
            || !Layouts.HasSlots(call.TargetMethod.ContainingType)
        )
        {
            return Unfollowed;
        }

        var made = CallSource(call.TargetMethod, Slot(Routine.This), Arguments(call.Arguments));
        return Discard(Assign(ToSlot(Routine.This), made));
    }

    private Statement Initializers(IMethodSymbol constructor)
    {
        var type = constructor.ContainingType;
        var settings = layouts
            .Of(type)
            .Select(
                (stored, slot) =>
                    (Slot: slot, Value: stored.ContainingType.Same(type) ? Initial(stored, constructor) : null)
            )
            .Where(setting => setting.Value is not null)
            .ToArray();
        steps += settings.Length;
        bool isStruct = type.IsValueType;
        return frame =>
        {
            var fields = isStruct ? (Value[])frame[Routine.This].Fields.Clone() : frame[Routine.This].Fields;
            foreach (var (slot, value) in settings)
            {
                fields[slot] = value!(frame);
            }

            frame[Routine.This] = isStruct ? Value.Holding(fields) : frame[Routine.This];
            return Flow.Next;
        };
    }

    /// <summary>What a constructor first puts in a slot; null if it leaves the default.</summary>
    private Expression? Initial(ISymbol stored, IMethodSymbol constructor)
    {
        if (stored is IParameterSymbol || stored.Declarations().FirstOrDefault() is ParameterSyntax)
        {
            var parameter = constructor.Parameters.FirstOrDefault(each => each.Name == stored.Name);
            int slot = parameter is null ? -1 : slots[parameter];
            return slot < 0 ? null : frame => frame[slot];
        }

        if (stored.Initializer() is not { } initializer)
        {
            return null;
        }

        return Lenient(Translate((interpreter.Bind(initializer.Parent) as ISymbolInitializerOperation)?.Value));
    }
}
