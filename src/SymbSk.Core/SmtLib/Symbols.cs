namespace SymbSk.SmtLib;

/// <summary>The names of one kind that are in force. A later one hides an earlier one until it is taken back.</summary>
internal sealed class Symbols<T>
    where T : class
{
    private readonly Dictionary<string, T> meanings = [];
    private readonly Stack<(string Name, T? Hidden)> history = new();

    /// <summary>A point to go back to.</summary>
    public int Mark => history.Count;

    public T? Find(string name) => meanings.GetValueOrDefault(name);

    public void Add(string name, T meaning)
    {
        history.Push((name, Find(name)));
        meanings[name] = meaning;
    }

    public void BackTo(int mark)
    {
        while (history.Count > mark)
        {
            var (name, hidden) = history.Pop();
            if (hidden is null)
            {
                meanings.Remove(name);
            }
            else
            {
                meanings[name] = hidden;
            }
        }
    }
}
