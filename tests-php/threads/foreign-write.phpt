--TEST--
A write into a lent array reaches no other thread, and lasts until its own request ends
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessThreadSafe();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apache;
use ZM\Cache\Test\ForeignCode;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

require __DIR__ . '/../support/autoload.php';

$apache = new Apache(ForeignCode::SETTINGS + Php::opcache(), processes: 1, threads: 4);
$start = $apache->requiring('Steps') . $apache->requiring('ForeignCode') . $apache->requiring('Hot') . <<<'PHP'
    use ZM\Store\LightCache;
    function read(string $key): array {
        $before = memory_get_usage();
        $value = LightCache::get($key);
        return [$value, memory_get_usage() - $before < 1000 ? 'lent' : 'copied'];
    }
    PHP;
$page = fn (string $code): string => $apache->page($start . $code);
readfile($page('foreach (["a", "a page apart", "b"] as $key) LightCache::set($key, ["sec" => 2.5, "rows" => range(1, 500)]);'));
$writer = $apache->send($page(<<<'PHP'
    Hot::untilImage(LightCache::get(...), 'a');
    [$held, $how] = read('a');
    Steps::meet('borrowed');
    Steps::meet('read');
    ForeignCode::convertToString($held, 'sec');
    Steps::meet('written');
    Steps::meet('other ended');
    echo json_encode([$how, $held['sec'], LightCache::get('a')['sec']]);
    PHP));
echo file_get_contents($page(<<<'PHP'
    Steps::meet('borrowed');
    Hot::untilImage(LightCache::get(...), 'a page apart');
    Hot::untilImage(LightCache::get(...), 'b');
    [[$same, $how], [$other, $howOther]] = [read('a'), read('b')];
    Steps::meet('read');
    Steps::meet('written');
    echo json_encode([$how, $same['sec'], $howOther, $other['sec'], LightCache::get('a')['sec']]);
    PHP)), "\n";
$reader = $page('[$value, $how] = read("a"); echo "$how ", json_encode($value["sec"]), "\n";');
readfile($reader);
readfile($page('Steps::meet("other ended");'));
echo $writer->result(), "\n";
// The response comes before the request's very end.
echo Wait::until(fn () => strstr(file_get_contents($reader), 'lent'), 'lending to go on');
Show::values($apache->stop(), $apache->faults());
?>
--EXPECT--
["copied",2.5,"lent",2.5,2.5]
copied 2.5
["lent","2.5",2.5]
lent 2.5
0 []
