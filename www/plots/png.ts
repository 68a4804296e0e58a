/** Making PNG files. */

const SLIDE_PIXELS = 1920;

/** The pixels of a PNG for each of a figure's: enough to fill a slide, and never fewer than two. */
export function densityFor(width: number): number {
  return Math.max(2, SLIDE_PIXELS / width);
}

export function pngOf(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) => {
      if (blob === null) reject(new Error("The browser could not make the image."));
      else resolve(blob);
    });
  });
}

export async function pngOfSvg(source: string): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  const density = densityFor(image.width);
  [canvas.width, canvas.height] = [image.width * density, image.height * density];
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return pngOf(canvas);
}
