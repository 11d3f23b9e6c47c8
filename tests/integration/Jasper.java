import java.io.File;
import java.nio.file.*;
import java.util.*;
import javax.tools.ToolProvider;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.webresources.*;

/** Serves a Maven project at /app with Tomcat, and prints the port. Arguments: the project, and a folder to work in. */
public class Jasper {
  public static void main(String[] args) throws Exception {
    Path main = Path.of(args[0], "src/main");
    Path classes = Files.createDirectories(Path.of(args[1], "classes"));
    List<String> options = new ArrayList<>(List.of("-encoding", "UTF-8", "-source", "8", "-target", "8", "-d", classes.toString()));
    Files.walk(main.resolve("java")).filter(Files::isRegularFile).forEach(file -> options.add(file.toString()));
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, options.toArray(String[]::new)) != 0) System.exit(1);
    for (File bundle : main.resolve("resources").toFile().listFiles()) Files.copy(bundle.toPath(), classes.resolve(bundle.getName()));

    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(args[1]);
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    var context = tomcat.addWebapp("/app", main.resolve("webapp").toString());
    var resources = new StandardRoot(context);
    resources.addPreResources(new DirResourceSet(resources, "/WEB-INF/classes", classes.toString(), "/"));
    context.setResources(resources);
    tomcat.start();
    System.out.println("port " + tomcat.getConnector().getLocalPort());
    // It ends with the test, which holds the other end of standard input.
    System.in.read();
    System.exit(0);
  }
}
