--TEST--
Every kind of value comes back exactly, marked or with a deadline
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$values = <<<'PHP'
    mt_srand(1);
    $values = Samples::values() + [
        'deepest' => Samples::nested(512),
        'prefixes' => ['base64:' => 'float:INF', 'text:' => 'base64:AA==', "\xff" => 'text:'],
        'plain prefixes' => ['base64:' => 'float:INF', '$serde_json::private::RawValue' => '1'],
        'floats' => array_map(fn () => unpack('e', pack('NN', mt_rand(), mt_rand() * 2))[1], range(1, 2000)),
        'lines' => ["a\n  b\r\n" => " c\u{2028}\t\"\\"], 'long text' => str_repeat('炸毛', 1000),
    ];
    PHP;
echo $file->run($values . <<<'PHP'
    foreach ($values as $name => $value) {
        LightCache::set("m $name", $value, -2);
        LightCache::set("d $name", $value, 1000);
    }
    PHP);
echo $file->run($values . <<<'PHP'
    $all = LightCache::getAll();
    $differs = fn ($value, $name) => !Samples::same([$value, $value], [$all["m $name"], $all["d $name"]]);
    Show::values(array_keys(array_filter($values, $differs, ARRAY_FILTER_USE_BOTH)), count($all) / count($values));
    $list = LightCache::get('m descending keys');
    $list[] = 'next';
    Show::values($list, Status::verify());
    PHP);
?>
--EXPECT--
[] 2
{"3":"c","2":"b","0":"a","4":"next"} []
