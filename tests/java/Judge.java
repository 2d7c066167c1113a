import java.io.*;
import java.net.*;
import java.nio.file.*;
import javax.tools.*;

/**
 * For each path on standard input, writes PATH-says: "rejected", or what the program prints. One JVM does them all.
 * A program is run only if a file named "ends" lies beside it.
 */
class Judge {
    public static void main(String[] args) throws Exception {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        for (String line : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
            Path folder = Path.of(line).getParent();
            ByteArrayOutputStream printed = new ByteArrayOutputStream();
            PrintStream out = new PrintStream(printed, true);
            if (compiler.run(null, null, OutputStream.nullOutputStream(), "-proc:none", "-d", folder.toString(), line) != 0) {
                out.print("rejected");
            } else if (Files.exists(folder.resolve("ends"))) {
                System.setOut(out);
                try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                    var main = loader.loadClass(Path.of(line).getFileName().toString().replace(".java", "")).getMethod("main", String[].class);
                    main.setAccessible(true);
                    main.invoke(null, (Object) new String[0]);
                } catch (ReflectiveOperationException | LinkageError failure) {
                    out.print("failed");
                }
            }
            Files.write(Path.of(line + "-says"), printed.toByteArray());
        }
    }
}
