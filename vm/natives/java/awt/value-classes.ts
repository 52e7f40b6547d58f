/**
 * Programs without a screen use colours, shapes and images too. These classes are plain Java but for
 * `initIDs`, which only looks up fields for the JDK's C code. Drawing and windows stay unsupported.
 */
import { type NativeClass, nothingToDo } from '../../native.js';

const CLASS_NAMES = `
  java/awt/Toolkit java/awt/Color java/awt/Dimension java/awt/Insets java/awt/Rectangle java/awt/Font
  java/awt/image/BufferedImage java/awt/image/ColorModel java/awt/image/IndexColorModel
  java/awt/image/Kernel java/awt/image/Raster java/awt/image/SampleModel
  java/awt/image/SinglePixelPackedSampleModel sun/awt/image/ByteComponentRaster
  sun/awt/image/BytePackedRaster sun/awt/image/IntegerComponentRaster
  sun/awt/image/ShortComponentRaster sun/java2d/Disposer`;

export const awtValueClasses: readonly NativeClass[] = CLASS_NAMES.trim()
  .split(/\s+/)
  .map((className) => ({ className, methods: { initIDs: nothingToDo } }));
