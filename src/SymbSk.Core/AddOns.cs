using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Nodes;

namespace SymbSk;

/// <summary>Draws evidence in the format that an extension names.</summary>
internal interface IPainter
{
    void Draw(Forest forest, string extension, DrawingOptions options, Budget budget, TextWriter writer);

    void Draw(Words.WordFunctions strategy, string extension, DrawingOptions options, TextWriter writer);

    /// <summary>The formula, if there is one, gives the names.</summary>
    void Draw(QProof proof, Formula? formula, string extension, bool everything, TextWriter writer);

    void WritePage(LogStory story, TextWriter writer);
}

/// <summary>Knows the board of a formula that was generated from a game.</summary>
internal interface IBoards
{
    /// <summary>What describes the board to a page, or null if the formula is no game's.</summary>
    JsonObject? For(Formula formula, Certificate certificate);
}

/// <summary>Another solver, for a second opinion. Where it gives up, its answer is unknown.</summary>
internal interface ISecondSolver
{
    /// <summary>Throws a <see cref="UsageException"/> if its native library is not installed.</summary>
    void RequireLibrary();

    Answer Solve(Formula formula, CancellationToken cancellation);

    /// <summary>Whether the functions win every play. It does not look at their dependencies.</summary>
    Answer Wins(Formula formula, Certificate certificate, CancellationToken cancellation);
}

/// <summary>
/// The parts that bring large libraries with them. Each is a package of its own and is found by name, so a program that
/// only solves ships none of those libraries.
/// </summary>
internal static class AddOns
{
    public static IPainter? Painter => Find<IPainter>("SymbSk.Pictures.Painter, SymbSk.Pictures");

    public static ISecondSolver Z3 => Find<ISecondSolver>("SymbSk.Z3.CrossCheck, SymbSk.Z3")
        ?? throw new UsageException("a cross-check needs the package SymbSk.Z3");

    public static IBoards? Boards => Find<IBoards>("SymbSk.Games.BoardPage, SymbSk.Games");

    private static T? Find<T>([DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicParameterlessConstructor)] string name)
        where T : class => Type.GetType(name) is { } type ? (T?)Activator.CreateInstance(type) : null;
}
