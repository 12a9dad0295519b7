// Hands the button's click, and a file dropped anywhere, to the unseen upload widget.

const input = () => document.querySelector(".st-key-upload_box input[type=file]");
const hasFiles = (event) => Boolean(input()) && event.dataTransfer.types.includes("Files");

// The widget is replaced after each file, and its script may still be loading.
function handOver(file) {
  if (!input()) return void setTimeout(handOver, 50, file);
  const files = new DataTransfer();
  files.items.add(file);
  input().files = files.files;
  input().dispatchEvent(new Event("change", { bubbles: true }));
}

// The widget's own chooser would lose the file if the widget were replaced while it is open.
const chooser = Object.assign(document.createElement("input"), { type: "file" });
chooser.addEventListener("change", () => {
  if (chooser.files.length) handOver(chooser.files[0]);
  chooser.value = "";
});

const listeners = {
  click(event) {
    if (event.target.closest?.(".st-key-open_file button")) chooser.click();
  },
  dragover(event) {
    if (!hasFiles(event)) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = "copy";
  },
  drop(event) {
    if (!hasFiles(event) || event.target.closest?.(".st-key-upload_box")) return;
    event.preventDefault();
    handOver(event.dataTransfer.files[0]);
  },
};

export default () => {
  if (window.cmscListensForFiles) return;
  window.cmscListensForFiles = true;
  for (const [type, listener] of Object.entries(listeners)) window.addEventListener(type, listener);
};
