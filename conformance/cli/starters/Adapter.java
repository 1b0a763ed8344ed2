// A pngcert adapter in Java, connected to ImageIO. Save it as Adapter.java; there is nothing to build.
//   Run: pngcert run --adapter 'java Adapter.java'
// Standard output carries the protocol, so print anything else to standard error.

import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;

public final class Adapter {
    private static final InputStream INPUT = new BufferedInputStream(System.in);
    private static final OutputStream OUTPUT = new BufferedOutputStream(System.out, 1 << 16);

    /** Replace this method. Any exception is a refusal, and OutOfMemoryError stands for a size limit. */
    private static BufferedImage decode(byte[] file, List<String> warnings) throws Exception {
        // The settings are those of ImageIO.read, which has no way to hear warnings.
        ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
        reader.setInput(new MemoryCacheImageInputStream(new ByteArrayInputStream(file)), true, true);
        reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
        return reader.read(0);
    }

    /** Reads the raster itself, because getRGB applies a gamma curve to grey and cuts 16 bits to 8. */
    private static void sendImage(BufferedImage image) throws IOException {
        Raster raster = image.getRaster();
        IndexColorModel palette =
                image.getColorModel() instanceof IndexColorModel ? (IndexColorModel) image.getColorModel() : null;
        int bands = palette != null ? 4 : raster.getNumBands();
        int bits = palette != null ? 8 : raster.getSampleModel().getSampleSize(0);
        int full = (1 << bits) - 1;
        int[] pixel = new int[4];
        send("image " + image.getWidth() + " " + image.getHeight() + (bits > 8 ? " 16" : " 8"));
        for (int y = 0; y < image.getHeight(); y++) {
            for (int x = 0; x < image.getWidth(); x++) {
                raster.getPixel(x, y, pixel);
                if (palette != null) {
                    int argb = palette.getRGB(pixel[0]);
                    pixel = new int[] {argb >> 16 & 255, argb >> 8 & 255, argb & 255, argb >>> 24};
                }
                int alpha = bands % 2 == 0 ? pixel[bands - 1] : full;
                for (int channel = 0; channel < 4; channel++) {
                    long sample = (channel == 3 ? alpha : pixel[bands < 3 ? 0 : channel]) * 65535L / full;
                    OUTPUT.write((int) sample >> 8);
                    if (bits > 8) OUTPUT.write((int) sample);
                }
            }
        }
    }

    private static void answer(byte[] file) throws IOException {
        List<String> warnings = new ArrayList<>();
        BufferedImage image = null;
        String ending = "ok";
        try {
            image = decode(file, warnings);
        } catch (Exception | OutOfMemoryError refusal) {
            Throwable cause = refusal;
            while (cause.getCause() != null) cause = cause.getCause();
            ending = (cause instanceof OutOfMemoryError ? "limit " : "error ") + cause;
        }
        for (String warning : warnings) send("warning " + warning);
        if (image != null) sendImage(image);
        send(ending);
    }

    private static void send(String line) throws IOException {
        OUTPUT.write((line.replaceAll("[\r\n]", " ") + "\n").getBytes(StandardCharsets.UTF_8));
        OUTPUT.flush();
    }

    private static String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = INPUT.read(); next != '\n'; next = INPUT.read()) {
            if (next < 0) return null;
            line.append((char) next);
        }
        return line.toString().trim();
    }

    public static void main(String[] arguments) throws IOException {
        send("pngcert 1");
        send("name ImageIO " + System.getProperty("java.version"));
        // List the ancillary chunks that the decoder interprets.
        send("supports tRNS");
        send("ready");
        for (String line = readLine(); line != null; line = readLine()) {
            String[] words = line.split(" +");
            String last = words[words.length - 1];
            if (words[0].equals("decode")) {
                answer(INPUT.readNBytes(Integer.parseInt(words[1])));
            } else if (last.matches("bytes=[0-9]+")) {
                // An unknown line is skipped, along with any bytes that it announces.
                INPUT.readNBytes(Integer.parseInt(last.substring("bytes=".length())));
            }
        }
    }
}
