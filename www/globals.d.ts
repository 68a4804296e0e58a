/** A sentence that names the oldest browsers that will do. The build writes it from package.json. */
declare const BROWSERS: string;
