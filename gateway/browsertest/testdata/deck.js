// Notes the sounds that a timeline schedules, and when they are due by the playhead that it shows.
globalThis.deck = (() => {
  let sounds = [];
  const { start, stop } = AudioBufferSourceNode.prototype;

  AudioBufferSourceNode.prototype.start = function (when, offset) {
    const sound = { node: this, begins: when - offset, readings: [] };
    sounds.push(sound);
    // A shown time is always a little old, so the reading that gives the latest is the truest.
    const observer = new MutationObserver(([{ target }]) => {
      const heard = this.context.currentTime - this.context.outputLatency;
      sound.readings.push(Number(target.dataset.at) + (sound.begins - heard) * 1000);
      if (sound.readings.length === 20) observer.disconnect();
    });
    observer.observe(document.querySelector("[data-testid=clock]"), { attributeFilter: ["data-at"] });
    return start.call(this, when, offset);
  };

  // A sound that is stopped at once was scheduled anew.
  AudioBufferSourceNode.prototype.stop = function () {
    sounds = sounds.filter(({ node, readings }) => node !== this || readings.length === 20);
    return stop.call(this);
  };

  const base64 = (samples) => btoa(Array.from(new Uint8Array(samples.buffer), (byte) => String.fromCharCode(byte)).join(""));

  async function at48kHz(buffer) {
    const context = new OfflineAudioContext(1, Math.ceil(buffer.duration * 48_000), 48_000);
    const node = new AudioBufferSourceNode(context, { buffer });
    node.connect(context.destination);
    start.call(node);
    return (await context.startRendering()).getChannelData(0);
  }

  return {
    /** Waits for so many sounds, and returns and forgets them. */
    async sounds(count) {
      await probe.until(() => sounds.filter(({ readings }) => readings.length === 20).length >= count);
      const described = sounds.splice(0).map(async ({ node, readings }) => ({
        At: Math.max(...readings),
        Samples: base64(await at48kHz(node.buffer)),
      }));
      return Promise.all(described);
    },
  };
})();
