using SymbSk.Solving.Engines;
using SymbSk.Solving.Portfolio;
using SymbSk.Solving.Reporting;

namespace SymbSk.Solving.Questions;

/// <summary>One way to answer a question. It may give up, with null, and a share of 0 keeps it out of the race.</summary>
internal sealed record Method<T>(string Name, Tunable Share, Func<Seat, T?> Answer)
    where T : class;

/// <summary>Races for something else than "true" or "false", and the whole solves that a method runs within its turns.</summary>
internal static class MethodRace
{
    /// <summary>The result of the method that ends first. The first in the list has a head start. A limit is an exception here.</summary>
    public static T Run<T>(IEnumerable<Method<T>> methods, RaceOptions options, Channel channel, CancellationToken token)
        where T : class
    {
        channel.Begin(Phase.Solving);
        T? first = null;
        using var scheduler = new Scheduler(options.Threads, options.Tuning, channel, token);
        foreach (var (index, method) in methods.Where(method => options.Tuning[method.Share] > 0).Index())
        {
            scheduler.Add(method.Name, options.Tuning[method.Share], seat =>
            {
                seat.Spend(index == 0 ? 0 : seat[Tunables.QuestionHeadStart]);
                var isFirst = method.Answer(seat) is { } result && Interlocked.CompareExchange(ref first, result, null) is null;
                return isFirst ? new Verdict(Answer.Unknown) : null;
            });
        }

        scheduler.Run();
        return first!;
    }

    /// <summary>Does some work, and returns false if that was given up because other methods had made it pointless.</summary>
    public static bool Unless(this Seat seat, Func<bool> isPointless, Action work)
    {
        seat.BetweenTurns = _ => seat.IsSuperseded = isPointless();
        try
        {
            work();
            return true;
        }
        catch (SupersededException)
        {
            return false;
        }
        finally
        {
            (seat.BetweenTurns, seat.IsSuperseded) = (null, false);
        }
    }

    /// <summary>Runs the whole portfolio, with the payer's threads.</summary>
    public static Verdict Solve(Formula formula, RaceOptions options, Budget payer) => Within(payer, (channel, token) =>
        Race.Run(formula, options with { Threads = payer.Threads }, new Goal(Yields.Answer | Yields.Strategy), channel, token).Verdict);

    /// <summary>Runs a race of its own. Each of its turns is charged to the payer, so that it pauses and ends with that.</summary>
    public static T Within<T>(Budget payer, Func<Channel, CancellationToken, T> race)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(payer.Token);
        var channel = new Channel();
        channel.Listen(happening =>
        {
            try
            {
                payer.Spend(happening is Counted counted && !stop.IsCancellationRequested ? counted.Counters.GetValueOrDefault("work") : 0);
            }
            catch (OperationCanceledException)
            {
                stop.Cancel();
            }
        });
        try
        {
            return race(channel, stop.Token);
        }
        catch (OperationCanceledException) when (!payer.Token.IsCancellationRequested)
        {
            throw new SupersededException();
        }
    }
}
