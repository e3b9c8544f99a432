namespace Kbf.Research;

/// <summary>Data, a file or a setting that cannot be used. The message names the cause and, where there is one, the cure.</summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Creates the error; numbers in an interpolated message should use the invariant culture.</summary>
    public InvalidInputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
