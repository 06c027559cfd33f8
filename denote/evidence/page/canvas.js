// A drawing that can be zoomed and dragged. Until the reader zooms, it takes the
// size that fits its box, as long as that can still be read.

class Canvas {
  static margin = 14;

  constructor(label) {
    Object.assign(this, { width: 0, height: 0, scale: 1, chosen: null, focus: null });
    this.sheet = el("div", "sheet");
    this.extent = el("div", "extent", this.sheet);
    this.box = el("div", "viewport", this.extent);
    this.box.setAttribute("aria-label", label);
    this.tools = [button("−", "Zoom out (-)", () => this.zoom(0.8)), button("+", "Zoom in (+)", () => this.zoom(1.25)),
      button("Fit", "Fit the whole drawing (0)", () => this.fit())];
    this.box.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1);
    }, { passive: false });
    this.box.addEventListener("pointerdown", () => { this.dragged = 0; });
    this.box.addEventListener("pointermove", (event) => {
      if (event.buttons !== 1 || event.pointerType !== "mouse") return;
      this.dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
      this.box.scrollBy(-event.movementX, -event.movementY);
    });
    this.box.addEventListener("click", (event) => event.detail && this.dragged > 6 && event.stopPropagation(), true);
  }

  // fitting returns the scale at which a drawing would just fill the box.
  fitting(width = this.width, height = this.height) {
    const room = (outer, inner) => (outer - 2 * Canvas.margin - 2) / inner;
    return Math.min(room(this.box.offsetWidth, width), room(this.box.offsetHeight, height), 1.3);
  }

  resize(width, height) {
    Object.assign(this, { width, height });
    this.scale = this.chosen === "fit" ? this.fitting() : this.chosen ?? (this.fitting() >= 0.7 ? this.fitting() : 0.85);
    this.sheet.style.setProperty("--scale", this.scale);
    Object.assign(this.extent.style, { width: width * this.scale + "px", height: height * this.scale + "px" });
  }

  choose(scale) {
    this.chosen = scale;
    this.resize(this.width, this.height);
    if (this.focus) this.reveal(this.focus);
  }

  zoom(factor) { this.choose(Math.min(Math.max(this.scale * factor, 0.1), 4)); }

  // fit shows all of the drawing, and the second time goes back to a size for reading.
  fit() { this.choose(this.chosen === "fit" ? null : "fit"); }

  // reveal brings a node to the middle, unless it is well in view.
  reveal(node) {
    this.focus = node;
    const outer = this.box.getBoundingClientRect(), inner = node.getBoundingClientRect();
    if (inner.left < outer.left || inner.right > outer.right - 60) {
      this.box.scrollLeft += inner.left - outer.left - Math.max((outer.width - inner.width) / 2, 0);
    }
    if (inner.top < outer.top + 30 || inner.bottom > outer.bottom - 30) {
      this.box.scrollTop += inner.top - outer.top - Math.max((outer.height - inner.height) / 2, 0);
    }
  }
}

const place = (node, x, y) => Object.assign(node.style, { left: x + "px", top: y + "px" });
