namespace MarkovDsl.Tests;

/// <summary>Assertions on what an error tells the user.</summary>
internal static class Says
{
    public static void Model(Func<object> work, params string[] parts) => Error<ModelException>(work, parts);

    public static T Error<T>(Func<object> work, params string[] parts)
        where T : Exception
    {
        var error = Assert.Throws<T>(work);
        Assert.All(parts, part => Assert.Contains(part, error.Message));
        return error;
    }
}
