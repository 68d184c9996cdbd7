// Texts that .config/gallery.ts puts into the page's script, as a page at a file URL cannot load them.

declare const WORKER_SOURCE: string;
declare const EXAMPLE_MODEL: string;
