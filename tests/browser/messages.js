// Runs before the page. It notes when the last message passed, and can hold the server's back.

window.heldReplies = 0;

window.WebSocket = class extends WebSocket {
  constructor(...args) {
    super(...args);
    const queue = [];
    const release = () => {
      while (queue.length && queue[0].due <= performance.now()) {
        window.heldReplies -= 1;
        const { data } = queue.shift();
        this.dispatchEvent(new MessageEvent("message", { data }));
      }
      if (queue.length) setTimeout(release, 5);
    };
    window.releaseReplies = () => queue.forEach((reply) => (reply.due = 0));
    this.addEventListener("message", (event) => {
      window.lastMessageAt = performance.now();
      if (event.isTrusted) window.replyDueBy = 0;
      if (!event.isTrusted || !(window.holdRepliesMs || queue.length)) return;
      event.stopImmediatePropagation();
      window.heldReplies += 1;
      const due = performance.now() + window.holdRepliesMs;
      if (queue.push({ data: event.data, due }) === 1) setTimeout(release, 5);
    });
  }

  send(message) {
    window.lastMessageAt = performance.now();
    // A poll of work that has just ended gets no reply, so this cannot wait for ever.
    window.replyDueBy = performance.now() + 3000;
    super.send(message);
  }
};
