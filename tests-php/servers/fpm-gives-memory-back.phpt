--TEST--
After a large value, an idle worker is back near its size
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind("it measures PHP's own allocator");
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\ProcessTable;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['memory_limit' => '256M'], workers: 1);
$write = $fpm->page(<<<'PHP'
    $rows = array_map(fn ($id) => ['id' => $id, 'name' => "name $id"], range(1, 120_000));
    echo (int) (new ZM\Cache\SimpleCache())->set('rows', $_GET['as'] === 'object' ? (object) ['rows' => $rows] : $rows);
    PHP);
$read = $fpm->page('for ($i = 0; $i < 5; $i++) echo (int) (bool) (new ZM\Cache\SimpleCache())->get("rows");');
$settledSize = function () use ($fpm): int {
    // PHP's own allocator gives its chunks back over several requests.
    $fpm->getMany($fpm->page('echo 1;'), count: 30, concurrency: 1);
    return ProcessTable::memory($fpm->workerPids()[0], 'RssAnon');
};
$before = $settledSize();
foreach (['array', 'object'] as $as) {
    Show::fact("$as, written and read", $fpm->get($write, ['as' => $as]), $fpm->get($read));
}
Show::fact('under 8 MB more', $settledSize() - $before < 8 << 20);
?>
--EXPECT--
array, written and read: "1" "11111"
object, written and read: "1" "11111"
under 8 MB more: true
