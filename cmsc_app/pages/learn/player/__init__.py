"""The component that shows slides. Start reading at `browser/player.js`."""
