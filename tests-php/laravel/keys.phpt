--TEST--
The store takes any key
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application();

$keys = ['', '7', '{a}/\\@:()', '%3A', ':', "\0\xff", str_repeat(':', 5000), str_repeat(':', 5001), '%-' . hash('sha256', '')];
$values = array_flip($keys);
Show::fact('putMany', Cache::putMany($values, 60));
Show::fact('get', array_map(Cache::get(...), $keys));
Show::fact('many gives the same', Cache::many($keys) === $values);
Show::fact('many with an absent key', Cache::many(['absent', '7']));
?>
--EXPECT--
putMany: true
get: [0,1,2,3,4,5,6,7,8]
many gives the same: true
many with an absent key: {"absent":null,"7":1}
