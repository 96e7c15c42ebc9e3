--TEST--
It loads under Apache, and again at a graceful restart
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessApache();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$apache = new Apache(['zm_cache.apcu' => 1, 'zm_cache.memory' => '2M'] + Php::opcache());
$url = $apache->page(<<<'PHP'
    $own = new class ('/^k/') extends APCUIterator {};
    $results = [apcu_store('k', [APC_ITER_KEY]), apcu_fetch('k'), iterator_count($own), ini_set('apc.use_request_time', '1')];
    echo json_encode([extension_loaded('apcu'), ...$results]);
    PHP);
Show::fact('before the restart', json_decode(file_get_contents($url)));
$apache->restartGracefully();
Show::fact('after it', json_decode(file_get_contents($url)));
Show::fact("Apache's status", $apache->stop());
?>
--EXPECT--
before the restart: [true,true,[2],1,"0"]
after it: [true,true,[2],1,"0"]
Apache's status: 0
