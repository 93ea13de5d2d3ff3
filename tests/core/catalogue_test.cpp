#include <QTcpServer>
#include <QTcpSocket>
#include <filesystem>

#include "core/data/catalogue.h"
#include "tests/support/fixtures.h"

namespace smop::test {

class CatalogueTest : public QObject {
  Q_OBJECT

  QTcpServer server_;
  QByteArray request_;
  QByteArray response_;
  bool hangsUp_ = true;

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
    response_ = "HTTP/1.1 200 OK\r\nContent-Length: 13\r\n\r\n1 24:1\n-1 1:2";
    QCOMPARE(contentsOf(download(entry, {})), "1 24:1\n-1 1:2");
    QVERIFY(request_.startsWith("GET /binary/german.numer "));
    QCOMPARE(withCatalogueSettings(entry, {}).group, "24");
  }

  void aBadDownloadLeavesNothing() {
    const CatalogueEntry& entry = catalogueEntry("german");
    response_ = "HTTP/1.1 200 OK\r\nContent-Length: 1000\r\n\r\n1 24:1\n";
    VERIFY_REFUSED(download(entry, {}), "Cannot download");
    response_ = "HTTP/1.1 200 OK\r\nContent-Length: 20\r\n\r\n<p>Please log in</p>";
    VERIFY_REFUSED(download(entry, {}), "is not the data set");
    server_.close();
    VERIFY_REFUSED(download(entry, {}), "offline");
    QVERIFY(std::filesystem::is_empty(qgetenv("XDG_CACHE_HOME").toStdString() + "/smop"));
  }

  void aDownloadShowsProgressAndCanBeCancelled() {
    response_ = "HTTP/1.1 200 OK\r\nContent-Length: 14\r\n\r\n1 24:1\n";
    hangsUp_ = false;
    std::stop_source stop;
    const auto stopHalfway = [&](const std::string& /*stage*/, double share) {
      if (share == 0.5) stop.request_stop();
    };
    QVERIFY_THROWS_EXCEPTION(Cancelled,
                             download(catalogueEntry("german"), {Execution(1, stop.get_token()), stopHalfway}));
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
