#include <QTcpServer>
#include <QTcpSocket>
#include <filesystem>

#include "core/data/download.h"
#include "core/io/atomic_file.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class CatalogueTest : public QObject {
  Q_OBJECT

  QTcpServer server_;
  QByteArray request_;
  QByteArray response_;
  bool hangsUp_ = true;

  static QByteArray rows(int count, const QByteArray& row = "1 24:1\n") { return row.repeated(count); }
  static QByteArray withoutLength(const QByteArray& body) { return "HTTP/1.1 200 OK\r\n\r\n" + body; }

  static DataFile read(const CatalogueEntry& entry) {
    return readCatalogueData(entry, withCatalogueSettings(entry, {}), {});
  }

 private slots:
  void init() {
    std::filesystem::remove_all(qgetenv("XDG_CACHE_HOME").toStdString());
    qunsetenv("SMOP_DATA_DIR");
    QVERIFY(server_.listen(QHostAddress::LocalHost));
    qputenv("no_proxy", "127.0.0.1");
    qputenv("SMOP_DOWNLOAD_URL", "http://127.0.0.1:" + QByteArray::number(server_.serverPort()));
    connect(&server_, &QTcpServer::newConnection, this, [this] {
      QTcpSocket* client = server_.nextPendingConnection();
      connect(client, &QTcpSocket::readyRead, client, [this, client] {
        request_ = client->readAll();
        client->write(response_);
        if (hangsUp_) client->disconnectFromHost();
      });
    });
    hangsUp_ = true;
  }

  void cleanup() {
    server_.close();
    server_.disconnect(this);
  }

  void aDownloadBecomesTheLocalCopy() {
    const CatalogueEntry& entry = catalogueEntry("German");
    VERIFY_REFUSED(withCatalogueSettings(entry, {}), "smop fetch german");
    response_ = withoutLength(rows(1000));
    QCOMPARE(contentsOf(download(entry, {})), rows(1000).toStdString());
    QVERIFY(request_.startsWith("GET /binary/german.numer "));
    QCOMPARE(withCatalogueSettings(entry, {}).group, "24");
  }

  void aBadDownloadLeavesNothing() {
    const CatalogueEntry& entry = catalogueEntry("german");
    response_ = "HTTP/1.1 200 OK\r\nContent-Length: 1000\r\n\r\n1 24:1\n";
    VERIFY_REFUSED(download(entry, {}), "Cannot download");
    response_ = "HTTP/1.1 200 OK\r\nContent-Length: 20\r\n\r\n<p>Please log in</p>";
    VERIFY_REFUSED(download(entry, {}), "is not the data set");
    for (const auto& [body, cause] : {std::pair(rows(350), "350 rows and not 1,000"),
                                      {rows(1000, "1 2:1\n"), "2 features and not 24"},
                                      {rows(1000).chopped(1), "cut short"}}) {
      response_ = withoutLength(body);
      VERIFY_REFUSED(download(entry, {}), cause);
    }
    hangsUp_ = false;
    VERIFY_REFUSED(download(entry, {}, std::chrono::milliseconds(100)), "it timed out");
    server_.close();
    VERIFY_REFUSED(download(entry, {}), "offline");
    QVERIFY(std::filesystem::is_empty(qgetenv("XDG_CACHE_HOME").toStdString() + "/smop"));
  }

  void aWrongCopyInTheCacheIsRefusedAndReplaced() {
    const CatalogueEntry& entry = catalogueEntry("german");
    std::filesystem::create_directories(cacheFolder());
    writeFile(cacheFolder() + "/german.numer", rows(350).toStdString());
    VERIFY_REFUSED(read(entry), "smop fetch german");
    response_ = withoutLength(rows(1000));
    download(entry, {});
    QCOMPARE(read(entry).rowCount(), 1000);
  }

  void mnistIsItsTrainingAndTestFileTogether() {
    const CatalogueEntry& entry = catalogueEntry("mnist");
    std::filesystem::create_directories(cacheFolder());
    writeFile(cacheFolder() + "/mnist.bz2", rows(60'000, "3 780:1\n").toStdString());
    VERIFY_CONTAINS(join(read(entry).notices, " "), "no local copy of mnist.t.bz2");
    response_ = withoutLength(rows(10'000, "8 778:1\n"));
    download(entry, {});
    QVERIFY(request_.startsWith("GET /multiclass/mnist.t.bz2 "));
    QCOMPARE(read(entry).rowCount(), 70'000);
  }

  void aDownloadShowsProgressAndCanBeCancelled() {
    response_ = "HTTP/1.1 200 OK\r\nContent-Length: 14\r\n\r\n1 24:1\n";
    hangsUp_ = false;
    StopSource stop;
    const auto stopHalfway = [&](const std::string& /*stage*/, double share) {
      if (share == 0.5) stop.request();
    };
    QVERIFY_THROWS_EXCEPTION(Cancelled, download(catalogueEntry("german"), {Execution(1, stop.token()), stopHalfway}));
    QVERIFY(!findLocalCopy(catalogueEntry("german")));
  }

  void ourChoicesAreStated() {
    QCOMPARE(catalogue().size(), 6U);
    for (const char* name : {"covtype", "mnist"}) VERIFY_CONTAINS(catalogueEntry(name).description, "our choice");
  }
};

SMOP_TEST(CatalogueTest)

}  // namespace smop::test

#include "catalogue_test.moc"
