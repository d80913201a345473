import com.fasterxml.jackson.databind.*;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.apache.avro.*;
import org.apache.avro.generic.*;
import org.apache.avro.io.*;

/** Answers each line of JSON, {reader, writer, examples}, with what Apache Avro makes of it. */
public class Oracle {
  public static void main(String[] args) throws IOException {
    var json = new ObjectMapper();
    var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = lines.readLine()) != null; ) {
      JsonNode question = json.readTree(line);
      Schema reader = new Schema.Parser().parse(question.get("reader").toString());
      Schema writer = new Schema.Parser().parse(question.get("writer").toString());
      var result = SchemaCompatibility.checkReaderWriterCompatibility(reader, writer).getResult();
      var faults = result.getIncompatibilities().stream().map(fault -> fault.getType().name()).toList();
      var reads = new ArrayList<Boolean>();
      for (JsonNode example : question.get("examples")) reads.add(reads(reader, writer, write(writer, example)));
      System.out.println(json.writeValueAsString(Map.of("faults", faults, "reads", reads)));
    }
  }

  /** An example that the writer's schema rejects ends the program. */
  static byte[] write(Schema writer, JsonNode example) throws IOException {
    var text = DecoderFactory.get().jsonDecoder(writer, example.toString());
    Object datum = new GenericDatumReader<>(writer).read(null, text);
    var bytes = new ByteArrayOutputStream();
    new GenericDatumWriter<>(writer).write(datum, EncoderFactory.get().directBinaryEncoder(bytes, null));
    return bytes.toByteArray();
  }

  static boolean reads(Schema reader, Schema writer, byte[] bytes) throws IOException {
    try {
      new GenericDatumReader<>(writer, reader).read(null, DecoderFactory.get().binaryDecoder(bytes, null));
      return true;
    } catch (AvroRuntimeException error) {
      return false;
    }
  }
}
