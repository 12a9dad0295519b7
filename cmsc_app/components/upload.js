// Hands the button's click, and a file dropped anywhere, to the unseen upload widget.

const input = () => document.querySelector(".st-key-upload_box input[type=file]");
const hasFiles = (event) => Boolean(input()) && event.dataTransfer.types.includes("Files");

// The widget's own script may still be loading.
function openChooser(triesLeft = 100) {
  if (input()) input().click();
  else if (triesLeft) setTimeout(openChooser, 50, triesLeft - 1);
}

const listeners = {
  click(event) {
    if (event.target.closest?.(".st-key-open_file button")) openChooser();
  },
  dragover(event) {
    if (!hasFiles(event)) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = "copy";
  },
  drop(event) {
    if (!hasFiles(event) || event.target.closest?.(".st-key-upload_box")) return;
    event.preventDefault();
    const first = new DataTransfer();
    first.items.add(event.dataTransfer.files[0]);
    input().files = first.files;
    input().dispatchEvent(new Event("change", { bubbles: true }));
  },
};

export default () => {
  if (window.cmscListensForFiles) return;
  window.cmscListensForFiles = true;
  for (const [type, listener] of Object.entries(listeners)) window.addEventListener(type, listener);
};
