package dev.skillstream.cli.agents;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.StandardOpenOption;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The real file system, behind paths on which the n-th call that changes something fails. */
final class FailingDisk extends FileSystemProvider {
  private final FileSystemProvider real = FileSystems.getDefault().provider();
  private final AtomicInteger calls = new AtomicInteger();
  private final int failing;
  private final boolean forGood;
  private final FileSystem system = new Delegate();

  /**
   * With {@code forGood} every later call fails too, so that nothing is cleaned up, as after a
   * kill.
   */
  FailingDisk(int failing, boolean forGood) {
    this.failing = failing;
    this.forGood = forGood;
  }

  boolean hasFailed() {
    return calls.get() > failing;
  }

  private record Wrapper(FailingDisk disk, Path path) implements InvocationHandler {
    @Override
    public Object invoke(Object proxy, Method method, Object[] given) throws Throwable {
      if (method.getName().equals("getFileSystem")) {
        return disk.system;
      }
      try {
        Object result =
            method.invoke(
                path,
                given == null
                    ? null
                    : Stream.of(given)
                        .map(one -> one instanceof Path other ? plain(other) : one)
                        .toArray());
        return result instanceof Path other ? disk.wrap(other) : result;
      } catch (InvocationTargetException e) {
        throw e.getCause();
      }
    }
  }

  Path wrap(Path path) {
    return (Path)
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Path.class}, new Wrapper(this, path));
  }

  private static Path plain(Path path) {
    return Proxy.isProxyClass(path.getClass())
        ? ((Wrapper) Proxy.getInvocationHandler(path)).path
        : path;
  }

  private Path changing(Path path) throws IOException {
    int call = calls.getAndIncrement();
    if (call == failing || (forGood && call > failing)) {
      throw new IOException("No space left on device");
    }
    return plain(path);
  }

  @Override
  public OutputStream newOutputStream(Path path, OpenOption... options) throws IOException {
    return new FilterOutputStream(real.newOutputStream(changing(path), options)) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length / 2);
        changing(path);
        out.write(bytes, offset + length / 2, length - length / 2);
      }
    };
  }

  @Override
  public FileChannel newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return real.newFileChannel(
        options.contains(StandardOpenOption.WRITE) ? changing(path) : plain(path),
        options,
        attributes);
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return newFileChannel(path, options, attributes);
  }

  @Override
  public void createDirectory(Path path, FileAttribute<?>... attributes) throws IOException {
    real.createDirectory(changing(path), attributes);
  }

  @Override
  public void delete(Path path) throws IOException {
    real.delete(changing(path));
  }

  @Override
  public void move(Path from, Path to, CopyOption... options) throws IOException {
    real.move(changing(from), plain(to), options);
  }

  @Override
  public void copy(Path from, Path to, CopyOption... options) {
    throw new AssertionError("Nothing is ever copied");
  }

  @Override
  public void setAttribute(Path path, String name, Object value, LinkOption... options)
      throws IOException {
    real.setAttribute(changing(path), name, value, options);
  }

  /** The writer asks for a view only to set permissions. */
  @Override
  public <V extends FileAttributeView> V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    try {
      return real.getFileAttributeView(changing(path), type, options);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path path, DirectoryStream.Filter<? super Path> filter) throws IOException {
    DirectoryStream<Path> children = real.newDirectoryStream(plain(path), filter);
    return new DirectoryStream<>() {
      @Override
      public Iterator<Path> iterator() {
        return StreamSupport.stream(children.spliterator(), false)
            .map(FailingDisk.this::wrap)
            .iterator();
      }

      @Override
      public void close() throws IOException {
        children.close();
      }
    };
  }

  @Override
  public boolean isSameFile(Path one, Path other) throws IOException {
    return real.isSameFile(plain(one), plain(other));
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    real.checkAccess(plain(path), modes);
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    return real.readAttributes(plain(path), type, options);
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String names, LinkOption... options)
      throws IOException {
    return real.readAttributes(plain(path), names, options);
  }

  @Override
  public boolean isHidden(Path path) throws IOException {
    return real.isHidden(plain(path));
  }

  @Override
  public FileStore getFileStore(Path path) throws IOException {
    return real.getFileStore(plain(path));
  }

  @Override
  public String getScheme() {
    return "failing";
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
    return system;
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    return system;
  }

  @Override
  public Path getPath(URI uri) {
    return wrap(real.getPath(uri));
  }

  private final class Delegate extends FileSystem {
    private final FileSystem usual = FileSystems.getDefault();

    @Override
    public FileSystemProvider provider() {
      return FailingDisk.this;
    }

    @Override
    public void close() {}

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public boolean isReadOnly() {
      return false;
    }

    @Override
    public String getSeparator() {
      return usual.getSeparator();
    }

    @Override
    public Iterable<Path> getRootDirectories() {
      return usual.getRootDirectories();
    }

    @Override
    public Iterable<FileStore> getFileStores() {
      return usual.getFileStores();
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
      return usual.supportedFileAttributeViews();
    }

    @Override
    public Path getPath(String first, String... more) {
      return wrap(usual.getPath(first, more));
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
      return usual.getPathMatcher(pattern);
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
      return usual.getUserPrincipalLookupService();
    }

    @Override
    public WatchService newWatchService() throws IOException {
      return usual.newWatchService();
    }
  }
}
