using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using MarkovDsl.Features.Parameters;

namespace MarkovDsl.CompilerServices;

/// <summary>
/// For generated code: sees each parameter on its way into a model's constructor. One that lists the parameters hands
/// every value back, and one that changes them hands back the new ones. Each method takes the parameter's name and its
/// present value, and returns the value to use.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ParameterVisitor
{
    private readonly ParameterListing? listing;
    private readonly ParameterSelection? selection;
    private readonly double[] values = [];

    /// <summary>The path of the record being visited, with its closing point.</summary>
    private string prefix = "";

    internal ParameterVisitor(ParameterListing listing) => this.listing = listing;

    internal ParameterVisitor(ParameterSelection selection, double[] values) =>
        (this.selection, this.values) = (selection, values);

    /// <summary>Whether it lists the parameters, and changes none.</summary>
    internal bool IsListing => listing is not null;

    /// <summary>A member that the constructor computes follows its arguments, unless the user has set it.</summary>
    /// <typeparam name="T">The member's type.</typeparam>
    /// <param name="present">Its value in the model.</param>
    /// <param name="before">What the constructor gives it from the present arguments.</param>
    /// <param name="after">What the constructor gives it from the new ones.</param>
    public static T Follow<T>(T present, T before, T after) =>
        EqualityComparer<T>.Default.Equals(present, before) ? after : present;

    /// <summary>Visits a number.</summary>
    public T Visit<T>(string name, T value)
        where T : struct, INumber<T> => Visit(name, (T?)value).GetValueOrDefault();

    /// <summary>Visits a number that may be absent.</summary>
    public T? Visit<T>(string name, T? value)
        where T : struct, INumber<T>
    {
        listing?.Parameters.Add(ModelParameter.OfNumber(prefix + name, value));
        return Changed(name) is { } number ? T.CreateChecked(number) : value;
    }

    /// <summary>Visits a span of time, in a model with the given unit.</summary>
    public TimeSpan Visit(string name, TimeSpan value, TimeUnit unit) =>
        Visit(name, (TimeSpan?)value, unit).GetValueOrDefault();

    /// <summary>Visits a span of time that may be absent, in a model with the given unit.</summary>
    public TimeSpan? Visit(string name, TimeSpan? value, TimeUnit unit)
    {
        listing?.Parameters.Add(ModelParameter.OfSpan(prefix + name, value, unit));
        return Changed(name) is { } number ? ModelParameter.Counting(unit).ToTimeSpan(number) : value;
    }

    /// <summary>Visits a switch.</summary>
    public bool Visit(string name, bool value)
    {
        listing?.AddChoice(prefix + name, value ? 1 : 0, [("false", 0), ("true", 1), ("no", 0), ("yes", 1)]);
        return Changed(name) is { } number ? number != 0 : value;
    }

    /// <summary>Visits a member of an enum.</summary>
    public T VisitEnum<T>(string name, T value)
        where T : struct, Enum
    {
        listing?.AddChoice(prefix + name, Number(value), [.. Enum.GetValues<T>().Select(v => ($"{v}", Number(v)))]);
        return Changed(name) is { } number ? (T)Enum.ToObject(typeof(T), (long)number) : value;

        static double Number(T member) => Convert.ToDouble(member, CultureInfo.InvariantCulture);
    }

    /// <summary>Visits a text. Its choices are not known until a column of data gives them.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public string? VisitText(string name, string? value)
    {
        listing?.AddChoice(prefix + name, double.NaN, []);
        return Changed(name) is { } number
            ? selection!.Parameters[selection.PlaceOf(prefix + name)].Choices[(int)number].Name
            : value;
    }

    /// <summary>Visits each entry of an array, which is copied if one changes.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public double[]? VisitList(string name, double[]? value) => Entries(name, value) ?? value;

    /// <summary>Visits each entry of a list, which is copied if one changes.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public IReadOnlyList<double>? VisitList(string name, IReadOnlyList<double>? value) => Entries(name, value) ?? value;

    /// <summary>Visits the parameters of a record, through a function that constructs it again.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public T? VisitRecord<T>(string name, T? value, Func<T, T> rebuild)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(rebuild);
        if (value is null || selection?.Enters(prefix + name) == false)
        {
            return value;
        }

        // Constructing the declared type would lose what a derived one adds.
        if (value.GetType() != typeof(T))
        {
            return Skip(name, value);
        }

        string outer = prefix;
        prefix = $"{outer}{name}.";
        var rebuilt = rebuild(value);
        prefix = outer;
        return rebuilt;
    }

    /// <summary>Notes a parameter that may hold numbers which cannot be changed, so that results can say so.</summary>
    public T Skip<T>(string name, T value)
    {
        if (value is not null)
        {
            listing?.Skipped.Add(prefix + name);
        }

        return value;
    }

    /// <summary>The changes that it makes inside a record, named as the model being visited would name them.</summary>
    internal (ModelParameter Parameter, double Value)[] ChangesInside(string name) =>
        [
            .. from change in selection?.Parameters.Zip(values) ?? []
            where change.First.Name.StartsWith($"{prefix}{name}.", StringComparison.Ordinal)
            select (change.First with { Name = change.First.Name[prefix.Length..] }, change.Second),
        ];

    private double? Changed(string name) =>
        selection?.PlaceOf(prefix + name) is >= 0 and int place ? values[place] : null;

    /// <summary>A changed copy of a list, or null if it stays as it is.</summary>
    private double[]? Entries(string name, IReadOnlyList<double>? list)
    {
        if (list is null || selection?.Enters(prefix + name) == false)
        {
            return null;
        }

        double[] copy = [.. list];
        for (int i = 0; i < copy.Length; i++)
        {
            string entry = string.Create(CultureInfo.InvariantCulture, $"{name}[{i}]");
            listing?.Parameters.Add(
                ModelParameter.OfNumber<double>(prefix + entry, copy[i]) with
                {
                    List = prefix + name,
                }
            );
            copy[i] = Changed(entry) ?? copy[i];
        }

        return listing is null ? copy : null;
    }
}
