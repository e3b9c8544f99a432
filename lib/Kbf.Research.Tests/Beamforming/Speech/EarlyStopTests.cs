using Kbf.Research.Arrays;
using Kbf.Research.Beamforming;
using Kbf.Research.Signals;

namespace Kbf.Research.Tests.Beamforming;

public class EarlyStopTests
{
    [Fact]
    public void Nothing_reads_a_recording_after_its_stream_is_left()
    {
        var source = new SlowSilence();
        var setup = new SpeechSetup(ArrayGeometry.Line(2, 0.05)) { Toward = [Direction.FromBroadside(0)] };
        Assert.False(new DelayAndSumEnhancer().Stream(source, setup).First().IsEmpty);
        var reads = source.Reads;
        Thread.Sleep(100);
        Assert.Equal(reads, source.Reads);
    }

    private sealed class SlowSilence : IAudioSource
    {
        private int reads;

        public int Reads => Volatile.Read(ref reads);

        public int RateHz => 16000;

        public int ChannelCount => 2;

        public long FrameCount => 1 << 30;

        public int Read(Span<double> interleaved)
        {
            Thread.Sleep(2);
            Interlocked.Increment(ref reads);
            interleaved.Clear();
            return interleaved.Length / ChannelCount;
        }

        public void Rewind()
        {
        }

        public void Dispose()
        {
        }
    }
}
