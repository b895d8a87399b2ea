// What pages give their scripts, for the type check. No browser loads this file.

// Django's catalogue of translations.
declare function gettext(text: string): string;
declare function ngettext(one: string, many: string, count: number): string;
declare function interpolate(text: string, values: object, named: boolean): string;

declare function SwaggerUIBundle(options: object): void;

// Our selectors find HTML elements, and our forms' controls have names.
interface ParentNode {
  querySelector<Tag extends keyof HTMLElementTagNameMap>(tag: Tag): HTMLElementTagNameMap[Tag];
  querySelector<Found extends Element = HTMLElement>(selectors: string): Found;
  querySelectorAll<Tag extends keyof HTMLElementTagNameMap>(tag: Tag): NodeListOf<HTMLElementTagNameMap[Tag]>;
  querySelectorAll<Found extends Element = HTMLElement>(selectors: string): NodeListOf<Found>;
}
interface HTMLFormControlsCollection {
  [name: string]: any;
}
