// What the server keeps for the desk. A change is saved at once, and never over another tab's.

import { ask, Refusal } from "./api";
import { failure, messageOf } from "./hooks";
import { Store } from "./store";

export class Document<Content extends { version: number }> {
  readonly content: Store<Content>;
  readonly state = new Store<"loading" | "saved" | "saving" | "unsaved">("loading");
  private tag = "";
  private turn = Promise.resolve();

  constructor(
    private name: string,
    private blank: Content,
  ) {
    this.content = new Store(blank);
  }

  /** Changes that are not saved yet stand. */
  async load(): Promise<Content> {
    await this.turn;
    const { tag, content } = await ask<{ tag: string; content: Content | null }>(`desk/documents/${this.name}`);
    if (content && content.version > this.blank.version)
      throw new Error(`The ${this.name} was saved by a newer evenroute. Upgrade this one.`);
    if (this.state.value === "saving" || this.state.value === "unsaved") return this.content.value;
    if (tag !== this.tag) this.content.set({ ...this.blank, ...content });
    this.tag = tag;
    this.state.set("saved");
    return this.content.value;
  }

  change(part: Partial<Content>): void {
    const content = { ...this.content.value, ...part };
    this.content.set(content);
    this.state.set("saving");
    this.turn = this.turn.then(() => this.save(content));
  }

  private async save(content: Content): Promise<void> {
    if (content !== this.content.value) return;
    try {
      ({ tag: this.tag } = await ask<{ tag: string }>(`desk/documents/${this.name}`, {
        method: "PUT",
        body: content,
        tag: this.tag || "none",
      }));
      if (content === this.content.value) this.state.set("saved");
    } catch (error) {
      const wasChanged = error instanceof Refusal && error.status === 412;
      this.state.set(wasChanged ? "loading" : "unsaved");
      failure.set(
        wasChanged
          ? `The ${this.name} was changed elsewhere, so your last change was not saved. This is how it is now.`
          : messageOf(error),
      );
      if (wasChanged) this.load().catch(() => {});
    }
  }
}
